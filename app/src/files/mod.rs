//! Reading text in the encodings that people have, and writing files so that a failure loses nothing.

mod read;
mod write;

pub use read::read_text;
pub use write::write_atomically;
