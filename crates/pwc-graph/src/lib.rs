//! The time-expanded graphs whose paths are machine schedules.
