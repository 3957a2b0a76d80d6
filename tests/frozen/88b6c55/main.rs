//! What release 88b6c55 added. A failure here is a broken promise: nothing in this folder is ever
//! edited.

mod api;
mod outputs;
