use crate::findings::Findings;
use crate::lab::Lab;
use crate::method::Method;
use crate::shelf::Shelf;
use crate::{Result, Size, Source};

pub(crate) struct SeqEmg;

#[derive(serde::Serialize, serde::Deserialize)]
pub(crate) struct Settings {}

impl crate::settings::Settings for Settings {
    fn of(_size: Size) -> Self {
        Self {}
    }

    fn check(&self) -> std::result::Result<(), String> {
        Ok(())
    }
}

impl Method for SeqEmg {
    const TITLE: &str = "";
    const ABOUT: &str = "";
    type Settings = Settings;
    type Data = ();

    fn load(_source: &Source, _shelf: &Shelf, _settings: &Settings) -> Result<()> {
        unimplemented!()
    }

    fn run(_data: &(), _settings: &Settings, _lab: &Lab) -> Result<Findings> {
        unimplemented!()
    }
}

pub(crate) fn synthesise(
    _angles: &crate::Input,
    _paired: &crate::Input,
    _settings: &Settings,
    _shelf: &Shelf,
    _lab: &Lab,
) -> Result<crate::Synthetic> {
    unimplemented!()
}
