//! A part of a workbook as a stream of tags and text.

use std::io::{BufReader, Read};

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::damaged;
use crate::error::Problem;

pub(super) enum Piece<'a> {
    Start(BytesStart<'a>),
    /// The end of an element with this name.
    End(&'a str),
    Text(&'a str),
    Other,
}

pub(super) struct Xml<R> {
    reader: Reader<BufReader<R>>,
    buffer: Vec<u8>,
    text: String,
}

impl<R: Read> Xml<R> {
    pub(super) fn new(content: R) -> Self {
        let mut reader = Reader::from_reader(BufReader::new(content));
        reader.config_mut().expand_empty_elements = true;
        Self { reader, buffer: Vec::new(), text: String::new() }
    }

    pub(super) fn next(&mut self) -> Result<Option<Piece<'_>>, Problem> {
        self.buffer.clear();
        self.text.clear();
        let event = self.reader.read_event_into(&mut self.buffer).map_err(|error| {
            // The parser quotes the file, at any length.
            damaged(error.to_string().chars().filter(|c| !c.is_control()).take(100).collect::<String>())
        })?;
        match event {
            Event::Eof => return Ok(None),
            Event::Start(tag) => return Ok(Some(Piece::Start(tag))),
            Event::End(tag) => {
                self.text.push_str(tag.local_name().into_inner());
                return Ok(Some(Piece::End(&self.text)));
            }
            Event::Text(text) => self.text.push_str(&text.into_inner()),
            Event::CData(text) => self.text.push_str(&text.into_inner()),
            Event::GeneralRef(entity) => match entity.resolve_char_ref() {
                Ok(Some(character)) => self.text.push(character),
                _ => self.text.push_str(resolve_predefined_entity(&entity.into_inner()).unwrap_or("\u{fffd}")),
            },
            _ => return Ok(Some(Piece::Other)),
        }
        Ok(Some(Piece::Text(&self.text)))
    }
}

/// A tag's name, whatever its namespace.
pub(super) fn name<'a>(tag: &'a BytesStart) -> &'a str {
    tag.local_name().into_inner()
}

pub(super) fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    let found =
        attributes.with_checks(false).map_while(Result::ok).find(|a| a.key.local_name().into_inner() == name)?;
    Some(found.normalized_value(XmlVersion::default()).ok()?.into_owned())
}
