//! What commit b5ff3f7 has beyond fda0123, from reading a list to writing a plan. This must compile
//! and pass in every later release, so nothing in this folder is ever edited.

mod command;
mod items;
