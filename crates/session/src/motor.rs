//! What the host may ask of any orthosis controller, and what a controller says back.

use serde::{Deserialize, Serialize};
use strum::{Display, IntoStaticStr};
use ts_rs::TS;

/// The position of a tendon pulled as far as the motor goes. Zero is released.
pub const FULL_TRAVEL: u16 = 1000;

/// How far, how fast and how hard the motor may pull one participant's fingers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
pub struct Limits {
    /// The farthest position, up to [`FULL_TRAVEL`].
    pub max_position: u16,
    /// The greatest speed, in positions per second.
    pub max_speed_per_s: u16,
    /// The greatest tendon force, in tenths of a newton.
    pub max_force_dn: u16,
}

impl Limits {
    /// Where a new participant starts: half travel, taking a second, with a gentle pull.
    pub const INITIAL: Self = Self { max_position: 500, max_speed_per_s: 500, max_force_dn: 200 };
    /// The least that a therapist may set.
    pub const LOWEST: Self = Self { max_position: 50, max_speed_per_s: 100, max_force_dn: 50 };
    /// The most that a therapist may set.
    pub const HIGHEST: Self = Self { max_position: FULL_TRAVEL, max_speed_per_s: 1000, max_force_dn: 800 };

    /// The limits while the range is being found: any travel, slowly, with the participant's own force.
    pub fn for_fitting(self) -> Self {
        Self { max_position: FULL_TRAVEL, max_speed_per_s: Self::LOWEST.max_speed_per_s, ..self }
    }

    /// The stricter of the two in every respect.
    pub fn narrowed_to(self, other: Self) -> Self {
        Self {
            max_position: self.max_position.min(other.max_position),
            max_speed_per_s: self.max_speed_per_s.min(other.max_speed_per_s),
            max_force_dn: self.max_force_dn.min(other.max_force_dn),
        }
    }

    /// These limits, if each lies between [`Limits::LOWEST`] and [`Limits::HIGHEST`].
    pub fn checked(self) -> Result<Self, LimitsError> {
        let within = |name, unit, part: fn(Self) -> u16| {
            let (value, lowest, highest) = (part(self), part(Self::LOWEST), part(Self::HIGHEST));
            if (lowest..=highest).contains(&value) {
                Ok(self)
            } else {
                Err(LimitsError { name, unit, lowest, highest })
            }
        };
        within("travel", "%", |limits| limits.max_position)?;
        within("speed", "% a second", |limits| limits.max_speed_per_s)?;
        within("force", " N", |limits| limits.max_force_dn)
    }
}

/// A limit outside what may be set.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("Choose a {name} limit from {} to {}{unit}.", lowest / 10, highest / 10)]
pub struct LimitsError {
    name: &'static str,
    unit: &'static str,
    lowest: u16,
    highest: u16,
}

/// A request to the controller.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Request {
    /// Set the limits. Only while disarmed.
    Limits(Limits),
    /// Allow movement, and clear a fault whose cause is gone.
    Arm,
    /// Go to this position. The only request that feeds the controller's watchdog.
    Move(u16),
    /// Release and disarm.
    Stop,
    /// Report the state.
    Poll,
}

/// Why a controller released and disarmed by itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, Display, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum ControllerFault {
    /// No position came for 300 ms.
    Watchdog,
    /// The force passed its limit.
    Force,
    /// The motor was driven and did not move.
    Stall,
    /// Someone pressed the release button.
    Button,
    /// The tendon did not go slack in the time that it should.
    NotReleased,
    /// The force sensor gives a reading that no force can cause.
    ForceSensor,
    /// The position sensor gives a reading that no position can cause, so the reported position means nothing.
    PositionSensor,
}

impl ControllerFault {
    /// Whether it is reported only while its cause lasts. The others are left over until the next arming.
    pub(crate) fn is_standing(self) -> bool {
        matches!(self, Self::NotReleased | Self::ForceSensor | Self::PositionSensor)
    }
}

/// What a controller reports of itself.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
pub struct ControllerState {
    /// Whether it will move.
    pub armed: bool,
    /// Where the motor is.
    pub position: u16,
    /// Tendon force in tenths of a newton, if it has a sensor.
    pub force_dn: Option<u16>,
    /// Whether the release button is down.
    pub button: bool,
    /// Its standing fault.
    pub fault: Option<ControllerFault>,
}

/// A controller's answer to one request.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Reply {
    /// The request answered, so that an old answer is not taken for a new one.
    pub request: Request,
    /// The state after it.
    pub state: ControllerState,
}
