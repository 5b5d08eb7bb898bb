//! What the gripper's three command registers and three status registers mean.

use regrasp_session::{FULL_TRAVEL, Limits};

/// `rACT`, and its echo. Its rising edge starts the activation stroke.
const ACTIVE: u8 = 1 << 0;
/// `rGTO`, and its echo. Without it the fingers stand still.
const GO: u8 = 1 << 3;
/// `gSTA`, once the activation stroke is over.
const ACTIVATED: u8 = 3 << 4;

const STROKE_MM: u32 = 85;
/// What the speed register spans, in micrometres a second.
const SPEEDS_UM_PER_S: [u32; 2] = [20_000, 150_000];
/// What the force register spans, in tenths of a newton.
const FORCES_DN: [u32; 2] = [200, 2350];

/// A value for the command registers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Command {
    /// Stops any movement, clears a major fault, and loses the activation.
    Reset,
    /// Stops an activated gripper. One that is not activated runs its full stroke instead.
    Activate,
    /// Heads for `position`, where 0 is closed as it is for a hand.
    Go { position: u16, limits: Limits },
}

impl Command {
    pub(super) fn encode(self) -> [u8; 6] {
        match self {
            Self::Reset => [0; 6],
            Self::Activate => [ACTIVE, 0, 0, 0, 0, 0],
            Self::Go { position, limits } => {
                let opening = scale(position.into(), [0, FULL_TRAVEL.into()]);
                let speed = scale(u32::from(limits.max_speed_per_s) * STROKE_MM, SPEEDS_UM_PER_S);
                [ACTIVE | GO, 0, 0, u8::MAX - opening, speed, scale(limits.max_force_dn.into(), FORCES_DN)]
            }
        }
    }
}

/// Rounds down, so that a limit is never passed.
fn scale(value: u32, [lowest, highest]: [u32; 2]) -> u8 {
    ((value.clamp(lowest, highest) - lowest) * u32::from(u8::MAX) / (highest - lowest)) as u8
}

/// Whether the gripper can grip as gently as these limits ask.
pub(super) fn can_keep(limits: Limits) -> bool {
    u32::from(limits.max_force_dn) >= FORCES_DN[0]
}

/// A fault under which the gripper must not be driven.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub(super) enum Fault {
    #[error("The gripper is too hot. Let it cool before arming again.")]
    Hot,
    #[error("The gripper's supply voltage is too low. Check its 24 V supply, then arm again.")]
    Undervoltage,
    #[error("The gripper could not finish its activation stroke. Clear its fingers, then arm again.")]
    Activation,
    #[error("The gripper drew too much current. Clear its fingers, then arm again.")]
    Overcurrent,
    #[error("The gripper reports fault {0:#04x}. Look it up in the gripper's manual before arming again.")]
    Other(u8),
}

/// What the status registers say.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Status {
    state: u8,
    pub fault: Option<Fault>,
    /// 0 is closed. It means nothing until the gripper is activated.
    pub position: u16,
}

impl Status {
    pub(super) fn decode([state, _, fault, _requested, closure, _current]: [u8; 6]) -> Self {
        let fault = match fault {
            // Two only say that it is not activated. The third follows a second of silence, which the host sees first.
            0x00 | 0x05 | 0x07 | 0x09 => None,
            0x08 => Some(Fault::Hot),
            0x0a => Some(Fault::Undervoltage),
            0x0d => Some(Fault::Activation),
            0x0e => Some(Fault::Overcurrent),
            code => Some(Fault::Other(code)),
        };
        // Rounds up, so that asking for this position again asks for the same count.
        let position = (u32::from(u8::MAX - closure) * u32::from(FULL_TRAVEL)).div_ceil(u8::MAX.into()) as u16;
        Self { state, fault, position }
    }

    pub(super) fn is_reset(self) -> bool {
        self.state & ACTIVE == 0
    }

    /// Whether it is activated, with no fault that only a reset clears.
    pub(super) fn is_activated(self) -> bool {
        self.state & (ACTIVE | ACTIVATED) == ACTIVE | ACTIVATED && matches!(self.fault, None | Some(Fault::Hot))
    }

    /// Whether it is following a position or running its activation stroke.
    pub(super) fn is_driven(self) -> bool {
        !self.is_reset() && (self.state & GO != 0 || self.state & ACTIVATED != ACTIVATED)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn limits_become_the_registers_just_under_them() {
        let registers = |limits: Limits| Command::Go { position: limits.max_position, limits }.encode();
        assert_eq!(registers(Limits::LOWEST), [9, 0, 0, 243, 0, 0]);
        assert_eq!(registers(Limits::INITIAL), [9, 0, 0, 128, 44, 0]);
        assert_eq!(registers(Limits::HIGHEST), [9, 0, 0, 0, 127, 71]);
    }

    #[test]
    fn asking_for_the_position_that_was_read_moves_nothing() {
        for closure in 0..=u8::MAX {
            let position = Status::decode([0x31, 0, 0, 0, closure, 0]).position;
            assert_eq!(Command::Go { position, limits: Limits::INITIAL }.encode()[3], closure);
        }
    }
}
