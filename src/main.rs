fn main() -> std::process::ExitCode {
    watchkeeper::run()
}
