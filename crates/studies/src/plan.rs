//! What a caller chooses: which study, at what size, and with which seed.

use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, VariantArray, VariantNames};
use ts_rs::TS;

/// One of the four experiments.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[derive(Display, EnumString, VariantArray, VariantNames)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Study {
    /// Meta-learning for fast adaptation (La Rotta and others, 2024).
    Metaemg,
    /// Attention-based generation (Bird and others, 2021).
    Bird,
    /// Combined motions from single ones (Olsson and others, 2021).
    Olsson,
    /// EMG from joint angles (Wang and others, 2026).
    Seqemg,
}

/// A preset of a method's settings.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[derive(Display, EnumString, VariantNames)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Size {
    /// Seconds: enough to see that it learns.
    Tiny,
    /// Minutes on two cores.
    #[default]
    Default,
    /// The paper's own, which was made for a GPU.
    Paper,
}

/// The choices that, with the data, fix a result.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Plan {
    /// The preset of the settings.
    pub size: Size,
    /// TOML with the settings that differ from the preset.
    pub changes: String,
    /// Seeds every random choice.
    pub seed: u64,
}
