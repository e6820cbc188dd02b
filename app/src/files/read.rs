//! Text from a file or from standard input.

use std::io::Read;
use std::path::Path;

use acnode_compute::limits::TEXT_BYTES;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result};

/// The path `-` is standard input. Every kind of line end becomes `\n`.
pub fn read_text(path: &Path) -> Result<String> {
    text_of(path, &read_bytes(path)?)
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let (mut bytes, most) = (Vec::new(), TEXT_BYTES as u64 + 1);
    let read = match path.to_str() {
        Some("-") => std::io::stdin().take(most).read_to_end(&mut bytes),
        _ => std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)),
    };
    read.map_err(|error| Error::Input(format!("cannot read {}: {error}", path.display())))?;
    if bytes.len() > TEXT_BYTES {
        return Err(Error::Input(format!("{} is larger than the limit of {} MiB", path.display(), TEXT_BYTES >> 20)));
    }
    Ok(bytes)
}

/// The text in the bytes of a file.
pub fn text_of(path: &Path, bytes: &[u8]) -> Result<String> {
    decode(bytes).map_err(|cause| Error::Input(format!("{} {cause}", path.display())))
}

fn decode(bytes: &[u8]) -> Result<String, String> {
    // Without a byte order mark, UTF-16 shows by the zero bytes of its ASCII characters.
    let zeros = |parity: usize| {
        bytes.iter().take(4096).skip(parity).step_by(2).filter(|&&byte| byte == 0).count() * 4 > bytes.len().min(4096)
    };
    // Windows-1252 is hardly ever valid UTF-8 by chance, so a file that mostly is, is damaged UTF-8.
    let leaning = |chunk: std::str::Utf8Chunk| {
        chunk.valid().chars().filter(|c| !c.is_ascii()).count() as i64 - i64::from(!chunk.invalid().is_empty())
    };
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| match (zeros(0), zeros(1)) {
        (false, true) => (UTF_16LE, 0),
        (true, false) => (UTF_16BE, 0),
        _ if bytes.utf8_chunks().map(leaning).sum::<i64>() >= 0 => (UTF_8, 0),
        _ => (WINDOWS_1252, 0),
    });
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    let text = text.ok_or_else(|| format!("is damaged: it is not valid {}", encoding.name()))?;
    if text.contains('\0') {
        return Err("is not text in UTF-8, UTF-16 or Windows-1252".into());
    }
    let text = text.trim_end_matches('\u{1A}');
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decodes_each_encoding_and_line_end() {
        let units = || "x² =\r\ny\r".encode_utf16();
        let cases = [
            "x² =\ny\n".as_bytes().to_vec(),
            "\u{FEFF}x² =\r\ny\r\n".as_bytes().to_vec(),
            b"x\xB2 =\ry\r".to_vec(),
            [0xFEFF].into_iter().chain(units()).flat_map(u16::to_le_bytes).collect(),
            units().flat_map(u16::to_le_bytes).collect(),
            units().flat_map(u16::to_be_bytes).collect(),
        ];
        for bytes in cases {
            assert_eq!(decode(&bytes).as_deref(), Ok("x² =\ny\n"));
        }
        assert!(decode(b"x\xC2\xB2 + y\xC2\xB2 \xFF").is_err());
        assert!(decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR").is_err() && decode(b"\xFF\xFEx\0y").is_err());
    }
}
