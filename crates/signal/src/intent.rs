//! What the wearer means, and what the hand is told to do about it.

use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, IntoStaticStr};
use ts_rs::TS;

/// What the wearer is trying to do, or is cued to do.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
#[derive(Display, EnumString, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Intent {
    /// Leave the hand as it is.
    Relax,
    /// Open the hand.
    Open,
    /// Close the hand.
    Close,
}

impl Intent {
    /// Every intent, in the order of [`Intent::index`].
    pub const ALL: [Self; 3] = [Self::Relax, Self::Open, Self::Close];

    /// The place of this intent among probabilities, and its number in files.
    pub const fn index(self) -> usize {
        self as usize
    }

    /// The hand that this intent asks for. Relax asks for no change.
    pub const fn hand(self) -> Option<Hand> {
        match self {
            Self::Relax => None,
            Self::Open => Some(Hand::Open),
            Self::Close => Some(Hand::Closed),
        }
    }
}

/// The target of the orthosis.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[derive(Display, EnumString, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Hand {
    /// The tendon is released, so the wearer can close the hand.
    #[default]
    Closed,
    /// The tendon is pulled.
    Open,
}
