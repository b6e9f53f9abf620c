//! Asking logind not to sleep, and the desktop not to go idle, over D-Bus.

use std::time::Duration;

use async_io::Timer;
use futures_lite::FutureExt;
use zbus::{Connection, zvariant::OwnedFd};

/// For each bus. Both together are well short of the time after which a thread counts as stalled.
const TIMEOUT: Duration = Duration::from_secs(3);

/// Dropping it lets the computer sleep again, and so does the end of the process.
#[derive(Default)]
pub struct Inhibitor {
    /// logind keeps its lock while this is open.
    lock: Option<OwnedFd>,
    /// The desktop keeps its own while this is connected.
    desktop: Option<Connection>,
}

impl Inhibitor {
    pub fn take(&mut self, who: &str, why: &str) -> Result<(), String> {
        // A service has no desktop, so only logind's answer counts.
        if self.desktop.is_none() {
            self.desktop = in_time(ask_desktop(who, why)).ok();
        }
        self.lock = Some(in_time(ask_logind(who, why)).map_err(|cause| format!("logind: {cause}"))?);
        Ok(())
    }
}

async fn ask_logind(who: &str, why: &str) -> zbus::Result<OwnedFd> {
    let bus = Connection::system().await?;
    let arguments = ("sleep:idle", who, why, "block");
    let reply = bus.call_method(
        Some("org.freedesktop.login1"),
        "/org/freedesktop/login1",
        Some("org.freedesktop.login1.Manager"),
        "Inhibit",
        &arguments,
    );
    reply.await?.body().deserialize()
}

async fn ask_desktop(who: &str, why: &str) -> zbus::Result<Connection> {
    let bus = Connection::session().await?;
    bus.call_method(
        Some("org.freedesktop.ScreenSaver"),
        "/org/freedesktop/ScreenSaver",
        Some("org.freedesktop.ScreenSaver"),
        "Inhibit",
        &(who, why),
    )
    .await?;
    Ok(bus)
}

fn in_time<T>(request: impl Future<Output = zbus::Result<T>>) -> Result<T, String> {
    let answer = async { request.await.map_err(|error| error.to_string()) };
    let timeout = async {
        Timer::after(TIMEOUT).await;
        Err("no answer".to_owned())
    };
    async_io::block_on(answer.or(timeout))
}
