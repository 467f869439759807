//! Set-up, checks, campaigns and tables.

fn main() {}
