//! Real calls on channel 70, against the list that comes with them.

use std::{
    fs,
    path::{Path, PathBuf},
};

use anyhow::Result;

use crate::{false_calls::both_bands, trials::listen};

pub fn run() -> Result<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data/channel70");
    let Ok(table) = fs::read_to_string(folder.join("calls.tsv")) else {
        println!("  left out: it needs ../shared/data/channel70");
        return Ok(());
    };
    let mut clips: Vec<PathBuf> = fs::read_dir(&folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<_>>()?;
    clips.retain(|clip| clip.extension().is_some_and(|extension| extension == "wav"));
    let mut decoded = Vec::new();
    for clip in &clips {
        let mut wav = hound::WavReader::open(clip)?;
        let mut receivers = both_bands(wav.spec().sample_rate)?;
        let samples = wav.samples::<i16>().map_while(Result::ok);
        let audio = samples.map(|sample| f32::from(sample) / 32768.0).collect();
        decoded.extend(listen(&mut receivers, [audio]).into_iter().map(|call| (clip, call)));
    }
    let listed: Vec<Vec<&str>> = table.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    let mut found = 0;
    for row in &listed {
        let symbols: Vec<Option<u8>> = row[3].split(' ').map(|symbol| symbol.parse().ok()).collect();
        if let Some(place) = decoded
            .iter()
            .position(|(clip, call)| clip.ends_with(row[0]) && call.valid && call.sequence.symbols == symbols)
        {
            decoded.remove(place);
            found += 1;
        }
    }
    println!(
        "  {found} of the {} listed calls are valid; {} others were found",
        listed.len(),
        decoded.len()
    );
    Ok(())
}
