use std::time::Duration;

use proptest::prelude::*;

use super::{
    Bus,
    fast_packet::{FastPackets, Key},
    packet::{DSC_CALL, Form, Packet},
};
use crate::{
    dsc::Call,
    instruments::{Known, LineReader, Origin, Reading, Splitter},
    testing::seeded,
};

fn frames(sequence: u8, message: &[u8]) -> Vec<Vec<u8>> {
    let stream = [&[message.len() as u8], message].concat();
    let frame = |(number, part): (usize, &[u8])| [&[sequence << 5 | number as u8], part].concat();
    stream.chunks(7).enumerate().map(frame).collect()
}

#[test]
fn course_and_speed_are_in_degrees_true_and_knots() {
    let motion = |data: &str| {
        let line = Splitter::default().lines(format!("A120000.000 04FF2 1F802 {data}\n").as_bytes());
        match LineReader::default().read(Duration::ZERO, &Origin::default(), &line[0], Known::NOTHING) {
            Ok(Some(Reading::Motion(motion))) => Some((motion.knots.round(), motion.course.map(f64::round))),
            _ => None,
        }
    };
    // 1.5708 radians, at 5.14 m/s.
    assert_eq!(motion("07FC5C3D0202FFFF"), Some((10.0, Some(90.0))));
    assert_eq!(motion("07FD5C3D0202FFFF"), Some((10.0, None)), "magnetic");
    assert_eq!(motion("07FCFFFF0202FFFF"), Some((10.0, None)));
    assert_eq!(motion("07FC5C3DFFFFFFFF"), None);
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn interleaved_packets_come_out_whole_or_are_counted(
        messages in prop::collection::vec((prop::collection::vec(any::<u8>(), 7..=223), prop::option::of(1..32usize)), 1..12),
        turns in prop::collection::vec(any::<prop::sample::Index>(), 400),
    ) {
        let mut expected = Vec::new();
        let mut queues = Vec::new();
        for (index, (message, lost)) in messages.iter().enumerate() {
            let mut frames = frames(index as u8 % 8, message);
            match lost.filter(|&lost| lost < frames.len()) {
                Some(lost) => drop(frames.remove(lost)),
                None => expected.push(message.clone()),
            }
            queues.push((index as u8 / 8, frames));
        }
        let (mut packets, mut whole) = (FastPackets::default(), Vec::new());
        for turn in turns {
            queues.retain(|(_, frames)| !frames.is_empty());
            if queues.is_empty() {
                break;
            }
            let (source, frames) = turn.get_mut(&mut queues);
            let key = Key { sender: None, source: *source, pgn: DSC_CALL, tried_as: None };
            whole.extend(packets.take(Duration::ZERO, key, &frames.remove(0)).unwrap());
        }
        packets.expire(Duration::from_secs(2));
        whole.sort();
        expected.sort();
        prop_assert_eq!((packets.dropped.len(), packets.deadline()), (messages.len() - expected.len(), None));
        prop_assert_eq!(whole, expected);
    }

    #[test]
    fn any_packets_are_read_or_refused(packets in prop::collection::vec((
        prop::sample::select(vec![129_025, 129_026, 129_029, 129_038, 129_039, 129_802, 129_808]),
        prop::sample::select(vec![Form::Message, Form::Frame, Form::FrameInEitherOrder]),
        prop_oneof![0..10usize, 0..100usize].prop_flat_map(|length| prop::collection::vec(prop_oneof![0..12u8, 100..128u8, any::<u8>()], length)),
    ), 1..60)) {
        let mut bus = Bus::default();
        for (pgn, form, data) in packets {
            let packet = Packet { pgn, source: 0, data, form };
            if let Ok(Some(Reading::BusCall(call))) = bus.take(Duration::ZERO, &Origin::default(), packet, Known::NOTHING) {
                prop_assert!(call.sequence.symbols.len() <= 28 && call.sequence.symbols.iter().flatten().all(|&symbol| symbol < 128));
            }
        }
    }

    #[test]
    fn an_alert_stays_a_call_for_help_whatever_its_other_fields_hold(mut data in prop::collection::vec(any::<u8>(), 62..100)) {
        data[0] = 112;
        data[21] = 2;
        let packet = Packet { pgn: DSC_CALL, source: 0, data, form: Form::Message };
        let Ok(Some(Reading::BusCall(call))) = Bus::default().take(Duration::ZERO, &Origin::default(), packet, Known::NOTHING) else {
            panic!("refused")
        };
        let kind = Call::read(&call.sequence).unwrap().kind();
        prop_assert!(matches!(kind, crate::dsc::Kind::DistressAlert | crate::dsc::Kind::DistressRelay));
    }

    #[test]
    fn no_line_that_is_almost_a_gateways_costs_the_next(
        line in "(\\$PCDIN,01FB10,0,|\\$MXPGN,01F80[125],|!PDGY,12980[28],3,|1:2 R 11FB1004 |A1\\.0 04FF3 1FB10 |t,3,129808,4,255,)([0-9A-F]{1,9}|[, =*é]){0,30}",
    ) {
        let origin = Origin { checksum: crate::instruments::Checksum::Optional, ..Origin::default() };
        let mut reader = LineReader::default();
        let lines = Splitter::default().lines(format!("{line}\n12:00:00.000 R 09F80177 D5 41 00 1E 95 37 84 FD\n").as_bytes());
        let readings: Vec<_> = lines.iter().map(|line| reader.read(Duration::ZERO, &origin, line, Known::NOTHING)).collect();
        prop_assert!(matches!(readings.last(), Some(Ok(Some(Reading::Fix(_))))));
    }
}
