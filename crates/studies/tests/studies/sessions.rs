//! Made-up stored sessions, laid out as the standard protocol's are.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use regrasp_exchange::{Channel, MotorRecord, Origin, Privacy, RecordingRecord, SessionRecord, Stretch};
use regrasp_session::{Arm, Condition, Motor, Purpose};
use regrasp_signal::Intent::{Close, Open, Relax};
use regrasp_signal::{CHANNELS, Cue, Format};

const CUE_SAMPLES: u64 = 1000;

/// Two sessions of each of so many participants.
pub(crate) fn clinic(participants: usize) -> Vec<SessionRecord> {
    (0..2 * participants).map(|place| session(place / 2, place as i64 + 1)).collect()
}

/// Two rounds of 5 s cues in each of the four conditions. With the motor on, it follows the cue.
pub(crate) fn session(participant: usize, id: i64) -> SessionRecord {
    let mut random = ChaCha8Rng::seed_from_u64(id as u64);
    let (mut recordings, mut motor, mut now, mut position) = (Vec::new(), Vec::new(), 0, 0);
    let conditions =
        [Motor::Off, Motor::On].map(|motor| [Arm::OnTable, Arm::OffTable].map(|arm| Condition { arm, motor }));
    for (number, &condition) in (1..).zip(conditions.as_flattened()) {
        let (start, mut values, mut cues) = (now, Vec::new(), Vec::new());
        for intent in [Relax, Open, Relax, Close, Relax, Open, Relax, Close, Relax] {
            cues.push(Cue { start: now, end: now + CUE_SAMPLES, intent });
            let level = |pod: usize| {
                let effort = [0.0, [30.0, 18.0, 6.0][pod % 4 % 3], 4.0 * pod as f32][intent.index()];
                let lifting = if condition.arm == Arm::OffTable && pod % 3 == 1 { 12.0 } else { 0.0 };
                (3.0 + effort.hypot(lifting)) * (1.0 + 0.15 * ((participant + pod) % 3) as f32)
            };
            for sample in now..now + CUE_SAMPLES {
                values.extend((0..CHANNELS).map(|pod| (level(pod) * random.random_range(-1.7..1.7)).round()));
                let step = if condition.motor == Motor::On { [0, 50, -50][intent.index()] } else { 0 };
                if sample % 10 == 0 && step != 0 && (0..=800).contains(&(position + step)) {
                    position += step;
                    motor.push(MotorRecord { sample, position: position as u16, force_dn: None });
                }
            }
            now += CUE_SAMPLES;
        }
        recordings.push(RecordingRecord {
            number,
            purpose: Some(if number == 1 { Purpose::Support } else { Purpose::Train }),
            condition: Some(condition),
            discarded: None,
            span: start..now,
            stretches: vec![Stretch { first_sample: start, values }],
            cues,
            excluded: Vec::new(),
        });
    }
    SessionRecord {
        participant: format!("P{participant}"),
        privacy: Privacy::default(),
        id,
        started_at: "2026-03-14T09:30:00Z".into(),
        duration_s: Format::MYO_RAW.seconds(now),
        status: "complete".into(),
        end_cause: None,
        protocol: "standard".into(),
        app_version: "0.1.0".into(),
        side: None,
        origin: Origin::Simulated,
        simulated_orthosis: true,
        format: Format::MYO_RAW,
        channels: Channel::myo(),
        recordings,
        motor,
        ..SessionRecord::default()
    }
}
