//! Audio, or I and Q, from a file or from standard input, a block at a time.

mod audio;
mod block;
mod description;
mod format;
mod pairs;
mod raw;
mod sigmf;
mod source;
mod wav;

pub use block::{Block, Samples};
pub use description::{Description, hertz};
pub use format::IqFormat;
pub use source::Recording;

use std::{
    fs::File,
    io::{self, Cursor, Read, Seek},
    path::Path,
};

use anyhow::{Result, bail};
use symphonia::core::io::{MediaSource, ReadOnlySource};

use self::{
    audio::AudioFile,
    description::Name,
    raw::{RawAudio, RawIq},
    sigmf::Sigmf,
    source::buffered,
    wav::{Header, IqWav},
};

pub fn file(path: &Path, given: Description) -> Result<Box<dyn Recording>> {
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("sigmf-meta" | "sigmf-data") => return Ok(Box::new(Sigmf::open(path, given)?)),
        Some("sigmf") => bail!("it is a SigMF archive, so unpack it with tar first"),
        _ => {}
    }
    let mut file = File::open(path)?;
    let length = match file.metadata()? {
        about if about.is_dir() => bail!("it is a folder"),
        about if about.is_file() && about.len() == 0 => bail!("it is empty"),
        about => about.is_file().then_some(about.len()),
    };
    let (name, mut start) = (Name::of(path), Vec::new());
    if let Some(header) = Header::read(&mut file, &mut start)
        && let Some(reading) = header.reading(given, &name)?
    {
        return Ok(Box::new(IqWav::new(buffered(file), length, reading)));
    }
    if let Some(format) = given.format.or(name.format()).filter(|_| !is_wav(&start)) {
        let input = buffered(Cursor::new(start).chain(file));
        return Ok(Box::new(RawIq::new(input, length, format, given, &name)?));
    }
    let source: Box<dyn MediaSource> = if length.is_some() {
        file.rewind()?;
        Box::new(file)
    } else {
        Box::new(ReadOnlySource::new(Cursor::new(start).chain(file)))
    };
    Ok(Box::new(AudioFile::open(source, given.centre_hz)?))
}

/// Raw samples if the options describe them and there is no WAV header.
pub fn standard_input(given: Description) -> Result<Box<dyn Recording>> {
    let (name, mut start) = (Name::default(), Vec::new());
    if let Some(header) = Header::read(io::stdin(), &mut start)
        && let Some(reading) = header.reading(given, &name)?
    {
        return Ok(Box::new(IqWav::new(buffered(io::stdin()), None, reading)));
    }
    if start.is_empty() {
        bail!("it is empty");
    }
    let is_raw = !is_wav(&start);
    let has_header = matches!(
        start[..],
        [b'f', b'L', b'a', b'C'] | [b'O', b'g', b'g', b'S'] | [b'I', b'D', b'3', _] | [0xFF, 0xE2..=0xFB, ..]
    );
    let input = Cursor::new(start).chain(io::stdin());
    if is_raw {
        match (given.format, given.centre_hz, given.sample_rate) {
            (Some(format), ..) => return Ok(Box::new(RawIq::new(buffered(input), None, format, given, &name)?)),
            (None, Some(_), _) if !has_header => bail!("it has no header, so give the format of its samples with --iq"),
            (None, None, Some(sample_rate)) => return Ok(Box::new(RawAudio::new(buffered(input), sample_rate))),
            _ if !has_header => bail!("it has no header, so give the rate of its samples with --rate"),
            _ => {}
        }
    }
    let audio = AudioFile::open(Box::new(ReadOnlySource::new(input)), given.centre_hz)?;
    // Whatever writes to a pipe cannot go back and put the length in.
    Ok(Box::new(audio.without_length()))
}

fn is_wav(start: &[u8]) -> bool {
    start.starts_with(b"RIFF")
}
