//! The XML records of SymbolicData: `vars`, a `poly` for each polynomial, and perhaps `parameters` and `basedomain`.

use quick_xml::Reader;
use quick_xml::events::Event;

use super::source::{Piece, Source, characteristic, checked_variables};
use crate::{Error, Result};

fn names(list: &str) -> Vec<String> {
    list.split(|c: char| c == ',' || c.is_whitespace()).filter(|name| !name.is_empty()).map(String::from).collect()
}

pub fn read(text: &str) -> Result<Option<Source>> {
    let begins_with_tag =
        text.trim_start().strip_prefix('<').is_some_and(|rest| rest.starts_with(['?', '!']) || rest.contains("</"));
    if !begins_with_tag {
        return Ok(None);
    }
    let (mut reader, mut source) = (Reader::from_str(text), Source::default());
    let broken = |reader: &Reader<&[u8]>, error: quick_xml::Error| {
        let at = text.floor_char_boundary(reader.error_position() as usize);
        Error::at(at..at, format!("this XML is broken: {:.200}", error.to_string()))
    };
    let mut depth = 0;
    loop {
        let tag = match reader.read_event().map_err(|error| broken(&reader, error))? {
            Event::Start(tag) => tag,
            Event::End(_) => {
                depth -= 1;
                continue;
            }
            Event::Eof if depth > 0 => {
                return Err(Error::at(text.len()..text.len(), "this XML ends before its tags are closed"));
            }
            Event::Eof => break,
            _ => continue,
        };
        if !matches!(tag.name().as_ref(), b"vars" | b"poly" | b"parameters" | b"basedomain") {
            depth += 1;
            continue;
        }
        let span = reader.read_to_end(tag.name()).map_err(|error| broken(&reader, error))?;
        let place = text.floor_char_boundary(span.start as usize)..text.floor_char_boundary(span.end as usize);
        let content = text[place.clone()].trim();
        match tag.name().as_ref() {
            b"vars" => source.variables = Some(checked_variables(names(content), place)?),
            b"poly" => source.equations.push(Piece::verbatim(text, place)),
            b"parameters" => source.words = names(content),
            _ => {
                source.characteristic = characteristic(content.trim_start_matches("GF(").trim_end_matches(')'), place)?
            }
        }
    }
    if source.equations.is_empty() {
        return Err(Error::at(0..0, "this XML has no <poly>, so it is no polynomial system of SymbolicData"));
    }
    Ok(Some(source))
}
