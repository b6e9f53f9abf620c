//! `voice/`: what was said on channel 16 after each distress alert, as WAV files within a limit.

use std::{
    collections::BTreeMap,
    fs::{self, File},
    io::{self, BufWriter},
    path::{Path, PathBuf},
    time::Duration,
};

use chrono::NaiveDateTime;
use hound::{SampleFormat, WavReader, WavSpec, WavWriter};

use super::{Error, Folder, archive::is_absent, sync_folder};
use crate::controller::Entry;

/// The end of each name has the format's version. Any other file in the folder is left alone.
const ENDING: &str = ".v1.wav";
const TIME_FORMAT: &str = "%Y%m%dT%H%M%SZ";
const SPEC: WavSpec = WavSpec {
    channels: 1,
    sample_rate: 8000,
    bits_per_sample: 16,
    sample_format: SampleFormat::Int,
};
const HEADER_BYTES: u64 = 44;
/// Five minutes, which reaches past the alert's repeat to the recording that that begins.
const MAX_SAMPLES: usize = 5 * 60 * SPEC.sample_rate as usize;
const MAX_FILE_BYTES: u64 = HEADER_BYTES + 2 * MAX_SAMPLES as u64;
/// A round number, which holds 41 whole recordings.
const MAX_BYTES: u64 = 200_000_000;

/// A log that is begun afresh uses the numbers again, so the entry's time is part of it. The oldest sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RecordingId {
    unix_time: i64,
    pub entry: u64,
}

/// The length of each.
pub type Recordings = BTreeMap<RecordingId, Duration>;

impl RecordingId {
    pub fn of(entry: &Entry) -> Self {
        Self {
            unix_time: entry.time.timestamp(),
            entry: entry.id,
        }
    }

    pub fn path(self, folder: &Folder) -> PathBuf {
        let time = chrono::DateTime::from_timestamp(self.unix_time, 0).unwrap_or_default();
        voice_folder(folder).join(format!("{}-{}{ENDING}", time.format(TIME_FORMAT), self.entry))
    }

    fn from_path(path: &Path) -> Option<Self> {
        let (time, entry) = path.file_name()?.to_str()?.strip_suffix(ENDING)?.split_once('-')?;
        Some(Self {
            unix_time: NaiveDateTime::parse_from_str(time, TIME_FORMAT)
                .ok()?
                .and_utc()
                .timestamp(),
            entry: entry.parse().ok()?,
        })
    }
}

fn voice_folder(folder: &Folder) -> PathBuf {
    folder.data().join("voice")
}

fn wav_error(path: &Path) -> impl Fn(hound::Error) -> Error {
    move |error| match error {
        hound::Error::IoError(error) => Error::at(path)(error),
        other => Error::at(path)(io::Error::other(other)),
    }
}

impl Folder {
    pub fn list_recordings(&self) -> Result<Recordings, Error> {
        let length = |bytes: u64| Duration::from_secs(bytes.saturating_sub(HEADER_BYTES) / 2) / SPEC.sample_rate;
        let sizes = self.recording_sizes()?.into_iter();
        Ok(sizes.map(|(id, bytes)| (id, length(bytes))).collect())
    }

    fn recording_sizes(&self) -> Result<BTreeMap<RecordingId, u64>, Error> {
        let folder = voice_folder(self);
        let files = match fs::read_dir(&folder) {
            Err(error) if is_absent(&error) => return Ok(BTreeMap::new()),
            files => files.map_err(Error::at(&folder))?,
        };
        let sized = |file: fs::DirEntry| Some((RecordingId::from_path(&file.path())?, file.metadata().ok()?.len()));
        Ok(files.flatten().filter_map(sized).collect())
    }

    /// A file that was cut short gives what it has.
    pub fn read_recording(&self, id: RecordingId) -> Result<Vec<i16>, Error> {
        let path = id.path(self);
        let reader = WavReader::open(&path).map_err(wav_error(&path))?;
        if reader.spec() != SPEC {
            let cause = "it is not 16-bit mono sound at 8000 Hz".to_owned();
            return Err(Error::Damaged { path, cause });
        }
        Ok(reader.into_samples().take(MAX_SAMPLES).map_while(Result::ok).collect())
    }

    /// Deletes the oldest, until those under way can all reach their full length within the limit.
    pub fn make_room_for_recordings(&self, under_way: &[RecordingId]) -> Result<(), Error> {
        let mut finished = self.recording_sizes()?;
        finished.retain(|id, _| !under_way.contains(id));
        let mut total = finished.values().sum::<u64>() + under_way.len() as u64 * MAX_FILE_BYTES;
        while total > MAX_BYTES
            && let Some((oldest, bytes)) = finished.pop_first()
        {
            let path = oldest.path(self);
            fs::remove_file(&path).map_err(Error::at(&path))?;
            total -= bytes;
        }
        Ok(())
    }
}

/// One that is being made. Silence is written only when sound follows it, so a quiet channel leaves no file.
pub struct Recording {
    pub id: RecordingId,
    path: PathBuf,
    /// The writer, and a second handle by which to sync its file.
    file: Option<(WavWriter<BufWriter<File>>, File)>,
    taken: usize,
    written: usize,
}

impl Recording {
    pub fn new(folder: &Folder, id: RecordingId) -> Self {
        Self {
            id,
            path: id.path(folder),
            file: None,
            taken: 0,
            written: 0,
        }
    }

    pub fn is_complete(&self) -> bool {
        self.taken == MAX_SAMPLES
    }

    pub fn has_file(&self) -> bool {
        self.file.is_some()
    }

    /// The file is whole on the disk after each call, so a crash loses only what came since.
    pub fn add(&mut self, samples: &[i16]) -> Result<(), Error> {
        let samples = &samples[..samples.len().min(MAX_SAMPLES - self.taken)];
        let silence = self.taken - self.written;
        self.taken += samples.len();
        if samples.iter().all(|&sample| sample == 0) {
            return Ok(());
        }
        self.written = self.taken;
        let all = std::iter::repeat_n(0, silence).chain(samples.iter().copied());
        self.write(all).map_err(wav_error(&self.path))
    }

    fn write(&mut self, samples: impl Iterator<Item = i16>) -> hound::Result<()> {
        let (writer, file) = match &mut self.file {
            Some(open) => open,
            None => self.file.insert(create(&self.path)?),
        };
        for sample in samples {
            writer.write_sample(sample)?;
        }
        writer.flush()?;
        Ok(file.sync_data()?)
    }
}

fn create(path: &Path) -> hound::Result<(WavWriter<BufWriter<File>>, File)> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)?;
    let file = File::create(path)?;
    sync_folder(folder);
    Ok((WavWriter::new(BufWriter::new(file.try_clone()?), SPEC)?, file))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn id(entry: u64) -> RecordingId {
        RecordingId {
            unix_time: 1_767_268_800 + entry as i64,
            entry,
        }
    }

    #[test]
    fn a_recording_keeps_its_timing_ends_at_five_minutes_and_can_be_read_while_it_is_made() {
        let home = tempfile::tempdir().unwrap();
        let folder = Folder::at(home.path());
        let mut recording = Recording::new(&folder, id(7));
        recording.add(&[0; 8000]).unwrap();
        assert!(folder.list_recordings().unwrap().is_empty());
        recording.add(&[5; 8000]).unwrap();
        assert!(home.path().join("voice/20260101T120007Z-7.v1.wav").exists());
        assert_eq!(folder.read_recording(id(7)).unwrap(), [[0; 8000], [5; 8000]].concat());
        recording.add(&vec![5; 400 * 8000]).unwrap();
        assert!(recording.is_complete());
        assert_eq!(folder.list_recordings().unwrap()[&id(7)], Duration::from_secs(300));
    }

    #[test]
    fn the_oldest_go_to_keep_within_200_mb_and_other_files_stay() {
        let home = tempfile::tempdir().unwrap();
        let folder = Folder::at(home.path());
        fs::create_dir(voice_folder(&folder)).unwrap();
        let foreign = ["notes.wav", "20200101T120000Z-1.v2.wav"].map(|name| voice_folder(&folder).join(name));
        for path in (1..=50).map(|entry| id(entry).path(&folder)).chain(foreign.clone()) {
            File::create(path).unwrap().set_len(4_800_044).unwrap();
        }
        folder.make_room_for_recordings(&[id(1), id(51)]).unwrap();
        let left: Vec<u64> = folder.list_recordings().unwrap().keys().map(|id| id.entry).collect();
        assert_eq!(left, [1].into_iter().chain(12..=50).collect::<Vec<_>>());
        assert!(foreign.iter().all(|path| path.exists()));
    }
}
