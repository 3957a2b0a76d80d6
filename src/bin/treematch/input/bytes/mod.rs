//! From a file to complete lines of text.

pub mod decode;
pub mod head;
pub mod lines;
pub mod source;
