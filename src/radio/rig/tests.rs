use std::{
    collections::VecDeque,
    io::{self, Read, Write},
    sync::{Arc, Mutex},
};

use proptest::prelude::*;

use super::*;
use crate::{dsc::Frequency, instruments::Sentence, testing::seeded};

type Said = Arc<Mutex<Vec<String>>>;

/// A link that answers each line by a rule, and is closed when it has nothing to say.
struct Scripted<F> {
    answer: F,
    waiting: VecDeque<u8>,
    said: Said,
}

impl<F> Read for Scripted<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let last = self.said.lock().unwrap().last().cloned().unwrap_or_default();
        if self.waiting.is_empty() && last.starts_with("$CCFSI") {
            Err(io::ErrorKind::TimedOut.into())
        } else {
            self.waiting.read(buffer)
        }
    }
}

impl<F: FnMut(&str) -> Vec<u8>> Write for Scripted<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let line = String::from_utf8_lossy(bytes).trim().to_owned();
        self.waiting.extend((self.answer)(&line));
        self.said.lock().unwrap().push(line);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl<F: FnMut(&str) -> Vec<u8> + Send> Stream for Scripted<F> {}

fn rig(kind: &str, answer: impl FnMut(&str) -> Vec<u8> + Send + 'static) -> (io::Result<Box<dyn Rig>>, Said) {
    let said = Arc::default();
    let stream = Scripted {
        answer,
        waiting: VecDeque::new(),
        said: Arc::clone(&said),
    };
    let mut rig = new(&kind.parse().unwrap(), Box::new(stream), None, KeyInput::Auto);
    (rig.start().map(|()| rig), said)
}

fn dsc(khz: f64) -> Dial {
    Dial::new(Frequency::khz(khz).into(), 1700).unwrap()
}

#[test]
fn the_dial_is_1700_hz_below_a_dsc_frequency_and_on_a_vhf_channels_own() {
    assert_eq!(
        [2187.5, 16804.5].map(|khz| dsc(khz).transmit_hz),
        [2_185_800, 16_802_800]
    );
    let vhf = |channel| {
        Dial::new(Frequency::Vhf(channel).into(), 1700)
            .map(|dial| (dial.transmit_hz / 1000, dial.receive_hz / 1000))
            .unwrap()
    };
    // The US Coast Guard's 22A, and Canada's broadcasts on 21B and 83B.
    assert_eq!(
        [1022, 2021, 2083].map(vhf),
        [(157_100, 157_100), (157_050, 161_650), (157_175, 161_775)]
    );
    assert_eq!(
        [70, 16, 23, 1078].map(vhf),
        [
            (156_525, 156_525),
            (156_800, 156_800),
            (157_150, 161_750),
            (156_925, 156_925)
        ]
    );
}

#[test]
fn an_icom_is_sent_the_bytes_that_hamlib_sends() {
    let (icom, said) = rig("icom:radio", |line| line.replace("90,08", "08,90").into_bytes());
    let mut icom = icom.unwrap();
    icom.tune(dsc(2187.5)).and_then(|()| icom.key(true)).unwrap();
    let said = said.lock().unwrap().clone();
    assert!(said[0].starts_with("$PICOA,90,08,TRX,RX"));
    assert_eq!(
        said[3..],
        [
            "$PICOA,90,08,RXF,2.185800*01",
            "$PICOA,90,08,TXF,2.185800*07",
            "$PICOA,90,08,TRX,TX*07"
        ]
    );
}

#[test]
fn a_looped_cable_is_not_a_radio() {
    assert!(rig("icom:radio", |line| line.as_bytes().to_vec()).0.is_err());
    let mut fsi = rig("fsi:radio", |line| line.as_bytes().to_vec()).0.unwrap();
    assert!(fsi.tune(dsc(2187.5)).and_then(|()| fsi.verify(dsc(2187.5))).is_err());
}

#[test]
fn fsi_tunes_at_standby_power_and_believes_only_a_matching_report() {
    let report = Sentence::new("$CTFSI", &["084128", "084128", "m", "0", "R"]).to_string();
    let (fsi, said) = rig("fsi:radio", move |line| {
        if line.starts_with("$CCCTQ,FSI") {
            report.clone().into_bytes()
        } else {
            Vec::new()
        }
    });
    let mut fsi = fsi.unwrap();
    assert!(fsi.tune(dsc(8414.5)).and_then(|()| fsi.verify(dsc(8414.5))).is_ok());
    let error = fsi
        .tune(dsc(2187.5))
        .and_then(|()| fsi.verify(dsc(2187.5)))
        .unwrap_err();
    assert_eq!(error.to_string(), "the radio reports 084128/084128, not 021858/021858");
    assert!(said.lock().unwrap()[0].starts_with("$CCFSI,084128,084128,m,0,C*"));
}

#[test]
fn rigctld_saying_yes_is_not_enough() {
    let verified = |frequency: &'static str, mode: &'static str, split: &'static str| {
        let answer = move |line: &str| match line {
            "+f" => format!("get_freq:\nFrequency: {frequency}\nRPRT 0\n"),
            "+m" => format!("get_mode:\nMode: {mode}\nPassband: 2400\nRPRT 0\n"),
            "+s" => format!("get_split_vfo:\nSplit: {split}\nTX VFO: VFOB\nRPRT 0\n"),
            "+i" => "get_split_freq:\nTX Frequency: 8413300\nRPRT 0\n".to_owned(),
            _ => "RPRT 0\n".to_owned(),
        };
        let mut rigctld = rig("rigctld:127.0.0.1:4532", move |line| answer(line).into_bytes())
            .0
            .unwrap();
        rigctld
            .tune(dsc(2187.5))
            .and_then(|()| rigctld.verify(dsc(2187.5)))
            .is_ok()
    };
    assert_eq!(
        [
            verified("2185800", "USB", "0"),
            verified("2182000", "USB", "0"),
            verified("2185800", "LSB", "0"),
            verified("2185800", "USB", "1")
        ],
        [true, false, false, false]
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_reply_without_the_frequency_in_it_passes_for_a_radio_that_is_there(
        kind in prop::sample::select(vec!["icom:radio", "fsi:radio", "rigctld:127.0.0.1:4532"]),
        values in prop::collection::vec("|RX|TX|USB|NaN|-1|1e99|[0-9]{1,5}|\\PC{0,9}", 1..9),
        noise in prop::collection::vec(any::<u8>(), 0..20),
    ) {
        let mut values = values.into_iter().cycle();
        let answer = move |line: &str| {
            let (value, command) = (values.next().unwrap(), line.split([',', '*']).nth(3).unwrap_or(""));
            let replies = format!("{}{}\nFrequency: {value}\nRPRT 0\n", Sentence::new("$PICOA", &["08", "90", command, &value]), Sentence::new("$CTFSI", &[&value, &value]));
            [noise.clone(), replies.into_bytes()].concat()
        };
        prop_assert!(rig(kind, answer).0.and_then(|mut rig| rig.tune(dsc(2187.5)).and_then(|()| rig.verify(dsc(2187.5)))).is_err());
    }
}

/// A rigctld that answers from a table, and accepts whatever else it is told.
fn rigctld(replies: &'static [(&'static str, &'static str)]) -> (Box<dyn Rig>, Said) {
    let answer = |line: &str| {
        replies
            .iter()
            .find(|(asked, _)| *asked == line)
            .map_or("RPRT 0\n", |(_, reply)| reply)
            .into()
    };
    let (rigctld, said) = rig("rigctld:127.0.0.1:4532", answer);
    (rigctld.unwrap(), said)
}

#[test]
fn rigctld_with_no_ptt_is_not_taken_to_be_keyed() {
    assert_eq!(rigctld(&[("+t", "get_ptt:\nRPRT -11\n")]).0.is_keyed().unwrap(), None);
}

#[test]
fn a_late_reply_from_rigctld_is_not_taken_for_the_next_one() {
    let (mut rigctld, _) = rigctld(&[("+T 3", "get_ptt:\nPTT: 1\nRPRT 0\nset_ptt: 3\nRPRT -9\n")]);
    assert!(rigctld.key(true).is_err());
}

#[test]
fn the_heading_of_a_command_that_rigctld_dropped_does_not_hide_the_next_reply() {
    let (mut rigctld, _) = rigctld(&[("+t", "set_ptt: 0\nget_ptt:\nPTT: 1\nRPRT 0\n")]);
    assert_eq!(rigctld.is_keyed().unwrap(), Some(true));
}

#[test]
fn the_data_input_is_keyed_unless_hamlib_has_none() {
    let (mut rigctld, said) = rigctld(&[("+T 3", "set_ptt: 3\nRPRT -1\n")]);
    rigctld.key(true).unwrap();
    assert!(said.lock().unwrap().ends_with(&["+T 3".to_owned(), "+T 1".to_owned()]));
}

#[test]
fn fsi_in_another_mode_is_not_where_it_should_be() {
    let report = Sentence::new("$CTFSI", &["084128", "084128", "o", "0", "R"]).to_string();
    let answer = move |line: &str| {
        if line.starts_with("$CCCTQ") {
            report.clone().into_bytes()
        } else {
            Vec::new()
        }
    };
    let mut fsi = rig("fsi:radio", answer).0.unwrap();
    let error = fsi
        .tune(dsc(8414.5))
        .and_then(|()| fsi.verify(dsc(8414.5)))
        .unwrap_err();
    assert_eq!(error.to_string(), "the radio reports mode o, not m");
}
