//! Gantt charts: an SVG picture, or one HTML page with zoom and details on hover.

mod axis;
pub(crate) mod data;
pub(crate) mod html;
mod labels;
mod style;
pub(crate) mod svg;
