//! The operator's own folders and drives, for a file chooser. Any of this may wait on a slow drive.

use std::{
    fs,
    path::{Path, PathBuf},
};

use super::{Error, archive::is_absent, text};

/// Bounds what a folder can cost. A round number, beyond which typing the name is quicker anyway.
const MAX_LISTED: usize = 5000;

#[derive(Debug)]
pub struct Item {
    /// As plain text, for showing.
    pub name: String,
    pub path: PathBuf,
    pub is_folder: bool,
}

#[derive(Debug)]
pub struct Listing {
    pub items: Vec<Item>,
    /// There are more than could be listed.
    pub is_cut_short: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Found {
    Nothing,
    File,
    Folder,
    /// A pipe or a device. Opening a serial port may key a radio.
    Other,
}

pub fn look_at(path: &Path) -> Result<Found, Error> {
    match fs::metadata(path) {
        Ok(found) if found.is_dir() => Ok(Found::Folder),
        Ok(found) if found.is_file() => Ok(Found::File),
        Ok(_) => Ok(Found::Other),
        Err(error) if is_absent(&error) => Ok(Found::Nothing),
        Err(error) => Err(Error::at(path)(error)),
    }
}

pub fn home() -> Option<PathBuf> {
    std::env::home_dir()
}

fn item(path: PathBuf, is_folder: bool) -> Item {
    let name = path.file_name().unwrap_or(path.as_os_str());
    Item {
        name: text::one_line(&name.to_string_lossy()),
        path,
        is_folder,
    }
}

/// Folders first and then files, by name, with nothing that is hidden.
pub fn list(folder: &Path) -> Result<Listing, Error> {
    let entries = fs::read_dir(folder).map_err(Error::at(folder))?.flatten();
    let mut shown = entries
        .filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."))
        .filter_map(|entry| match look_at(&entry.path()) {
            Ok(Found::Folder) => Some(item(entry.path(), true)),
            Ok(Found::File) => Some(item(entry.path(), false)),
            _ => None,
        });
    let mut items: Vec<Item> = shown.by_ref().take(MAX_LISTED).collect();
    items.sort_by_cached_key(|item| (!item.is_folder, text::folded(&item.name)));
    Ok(Listing {
        items,
        is_cut_short: shown.next().is_some(),
    })
}

/// Those that the system has mounted, such as USB sticks.
pub fn drives() -> Result<Listing, Error> {
    let paths: Vec<PathBuf> = if cfg!(windows) {
        let all = ('C'..='Z').map(|letter| PathBuf::from(format!("{letter}:\\")));
        all.filter(|drive| drive.is_dir()).collect()
    } else if cfg!(target_os = "macos") {
        return list(Path::new("/Volumes"));
    } else {
        let table = Path::new("/proc/self/mounts");
        let mounts = fs::read(table).map_err(Error::at(table))?;
        removable_mounts(&String::from_utf8_lossy(&mounts))
    };
    Ok(Listing {
        items: paths.into_iter().map(|path| item(path, true)).collect(),
        is_cut_short: false,
    })
}

/// The table is in the form of fstab(5), where a space is written `\040`.
fn removable_mounts(table: &str) -> Vec<PathBuf> {
    let places = table.lines().filter_map(|line| line.split(' ').nth(1));
    let mut paths: Vec<PathBuf> = places
        .map(|place| PathBuf::from(place.replace("\\040", " ").replace("\\134", "\\")))
        .filter(|path| ["/media", "/run/media", "/mnt"].iter().any(|top| path.starts_with(top)))
        .collect();
    paths.sort();
    paths.dedup();
    paths
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_usb_stick_is_found_among_the_mounts() {
        let table = "/dev/mmcblk0p2 / ext4 rw 0 0\ntmpfs /run tmpfs rw 0 0\n/dev/sdb1 /mediastore ext4 rw 0 0\n\
                     /dev/sda1 /media/pi/SHIP\\040LOGS vfat rw 0 0\n";
        assert_eq!(removable_mounts(table), [Path::new("/media/pi/SHIP LOGS")]);
    }
}
