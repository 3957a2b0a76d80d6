//! What release 787311c offers. A failure here is a broken promise: nothing in this folder is ever edited.

mod api;
mod outputs;
