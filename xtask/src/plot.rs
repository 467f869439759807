//! The plot of instances solved against time.

use anyhow::Result;
use plotters::prelude::*;

pub(crate) struct Curve {
    pub(crate) name: &'static str,
    /// The instances that the method was given.
    pub(crate) attempts: usize,
    /// The seconds that each of its proofs took.
    pub(crate) proofs: Vec<f64>,
}

const EARLIEST: f64 = 0.001;
/// From Okabe and Ito's palette, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 5] = [
    RGBColor(213, 94, 0),
    RGBColor(0, 114, 178),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(90, 90, 90),
];

/// An SVG with one step curve for each method.
pub(crate) fn solved_against_time(curves: &[Curve], time_limit: f64) -> Result<String> {
    let all_proofs = curves.iter().flat_map(|curve| &curve.proofs);
    let latest = 1.1 * all_proofs.fold(time_limit.max(10.0 * EARLIEST), |latest, &t| latest.max(t));
    let most = curves.iter().map(|curve| curve.attempts).max().unwrap_or(0);
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, (860, 460)).into_drawing_area();
        area.fill(&WHITE)?;
        let (left, legend) = area.split_horizontally(670);
        let mut chart = ChartBuilder::on(&left)
            .margin(16)
            .x_label_area_size(48)
            .y_label_area_size(56)
            .build_cartesian_2d((EARLIEST..latest).log_scale(), 0..most + 1)?;
        chart
            .configure_mesh()
            .light_line_style(TRANSPARENT)
            .bold_line_style(RGBColor(225, 225, 225))
            .label_style(("sans-serif", 16))
            .x_label_formatter(&|seconds| format!("{}", (seconds * 1e3).round() / 1e3))
            .x_desc("seconds")
            .y_desc("instances proved optimal")
            .draw()?;
        for ((curve, colour), y) in
            curves.iter().zip(COLOURS.iter().cycle()).zip((36..).step_by(26))
        {
            let stroke = colour.stroke_width(2);
            chart.draw_series(LineSeries::new(steps(&curve.proofs, latest), stroke))?;
            let text = format!("{}: {} of {}", curve.name, curve.proofs.len(), curve.attempts);
            legend.draw(&PathElement::new([(0, y), (22, y)], stroke))?;
            legend.draw(&Text::new(text, (28, y - 6), ("sans-serif", 16)))?;
        }
        area.present()?;
    }
    Ok(svg)
}

fn steps(proofs: &[f64], latest: f64) -> Vec<(f64, usize)> {
    let mut times: Vec<_> = proofs.iter().map(|seconds| seconds.max(EARLIEST)).collect();
    times.sort_by(f64::total_cmp);
    let rises = times.iter().enumerate().flat_map(|(before, &at)| [(at, before), (at, before + 1)]);
    [(EARLIEST, 0)].into_iter().chain(rises).chain([(latest, times.len())]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_curve_rises_by_one_at_each_proof() {
        let expected = [(0.001, 0), (0.001, 0), (0.001, 1), (2.0, 1), (2.0, 2), (9.0, 2)];
        assert_eq!(steps(&[2.0, 0.0], 9.0), expected);
    }
}
