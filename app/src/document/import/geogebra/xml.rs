//! The outer levels of an XML file, as a tree of tags and attributes.

use std::collections::BTreeMap;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::document::import::builder::Outcome;

/// What lies deeper is left out.
const DEEPEST: usize = 5;

#[derive(Default)]
pub struct Tag {
    pub name: String,
    attributes: BTreeMap<String, String>,
    pub children: Vec<Tag>,
}

impl Tag {
    fn of(start: &BytesStart) -> Outcome<Self> {
        let mut tag = Self { name: String::from_utf8_lossy(start.name().as_ref()).into(), ..Self::default() };
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| error.to_string())?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|error| error.to_string())?;
            tag.attributes.insert(String::from_utf8_lossy(attribute.key.as_ref()).into(), value.into());
        }
        Ok(tag)
    }

    pub fn get(&self, attribute: &str) -> Option<&str> {
        self.attributes.get(attribute).map(String::as_str)
    }

    pub fn child(&self, name: &str) -> Option<&Tag> {
        self.children.iter().find(|child| child.name == name)
    }

    /// An attribute of a child.
    pub fn at(&self, child: &str, attribute: &str) -> Option<&str> {
        self.child(child)?.get(attribute)
    }
}

/// The root tag.
pub fn parse(text: &str) -> Outcome<Tag> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut open, mut depth) = (Vec::<Tag>::new(), 0);
    loop {
        match reader.read_event().map_err(|error| error.to_string())? {
            Event::Start(start) => {
                depth += 1;
                if depth <= DEEPEST {
                    open.push(Tag::of(&start)?);
                }
            }
            Event::End(_) if depth > DEEPEST => depth -= 1,
            Event::End(_) => {
                let tag = open.pop().ok_or("a tag is closed that was not opened")?;
                let Some(parent) = open.last_mut() else { return Ok(tag) };
                parent.children.push(tag);
                depth -= 1;
            }
            Event::Eof => return Err("it ends too early".into()),
            _ => {}
        }
    }
}
