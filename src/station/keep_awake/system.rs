//! Asking Windows or macOS not to sleep.

/// Dropping it, on the thread that took it, lets the computer sleep again.
#[derive(Default)]
pub struct Inhibitor {
    #[cfg(any(windows, target_os = "macos"))]
    request: Option<keepawake::KeepAwake>,
}

impl Inhibitor {
    #[cfg(any(windows, target_os = "macos"))]
    pub fn take(&mut self, who: &str, why: &str) -> Result<(), String> {
        let request = keepawake::Builder::default()
            .idle(true)
            .display(true)
            .app_name(who)
            .reason(why)
            .create();
        self.request = Some(request.map_err(|error| error.to_string())?);
        Ok(())
    }

    #[cfg(not(any(windows, target_os = "macos")))]
    pub fn take(&mut self, _who: &str, _why: &str) -> Result<(), String> {
        Err(format!("there is no way to ask {}", std::env::consts::OS))
    }
}
