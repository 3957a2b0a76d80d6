//! What release 3b109e8 added. A failure here is a broken promise: nothing in this folder is ever edited.

mod api;
mod outputs;
