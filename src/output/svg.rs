//! Plots each algorithm's ratio against the step. No user's text goes into the plot.

use std::error::Error;

use plotters::element::DashedPathElement;
use plotters::prelude::*;

use crate::Algorithm;
use crate::offline::compare::Curve;

const SIZE: (u32, u32) = (880, 440);
const CHART_WIDTH: i32 = 660;
const FONT: &str = "sans-serif";

/// Paul Tol's muted scheme, which stays distinct under colour blindness.
fn colour(algorithm: Algorithm) -> RGBColor {
    match algorithm {
        Algorithm::Growing23 => RGBColor(0x33, 0x22, 0x88),
        Algorithm::Forest58 => RGBColor(0x11, 0x77, 0x33),
        Algorithm::Thrifty(_) => RGBColor(0xCC, 0x66, 0x77),
        Algorithm::Greedy => RGBColor(0x88, 0xCC, 0xEE),
        Algorithm::MinIndex59 => RGBColor(0xDD, 0xCC, 0x77),
        Algorithm::Ordinal12 | Algorithm::OneBit(_) => RGBColor(0x88, 0x22, 0x55),
        Algorithm::Tirodkar13 => RGBColor(0x44, 0xAA, 0x99),
        Algorithm::McGregor(_) => RGBColor(0x99, 0x99, 0x33),
        Algorithm::Epstein => RGBColor(0xAA, 0x44, 0x99),
    }
}

pub(crate) fn plot(curves: &[Curve]) -> Result<String, Box<dyn Error>> {
    let last_step =
        curves.iter().filter_map(|curve| curve.points.last()).map(|point| point.step).fold(1, u64::max) as f64;
    let lowest = curves.iter().map(|curve| curve.algorithm.guarantee()).fold(0.5, f64::min);
    let mut svg = String::new();
    let page = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
    page.fill(&WHITE)?;
    let (left, legend) = page.split_horizontally(CHART_WIDTH);

    let mut chart = ChartBuilder::on(&left)
        .caption("Share of the optimum after each edge", (FONT, 22))
        .margin(14)
        .margin_right(30)
        .x_label_area_size(44)
        .y_label_area_size(64)
        .build_cartesian_2d(0.0..last_step, (lowest - 0.05).max(0.0)..1.02)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.07))
        .x_labels(7)
        .x_desc("step")
        .x_label_formatter(&|step| if step.fract() == 0.0 { format!("{step}") } else { String::new() })
        .y_desc("expected value / optimum")
        .y_label_formatter(&|ratio| format!("{ratio:.2}"))
        .label_style((FONT, 16))
        .draw()?;

    for (row, Curve { algorithm, points }) in (0..).zip(curves) {
        let (colour, guarantee) = (colour(*algorithm), algorithm.guarantee());
        if guarantee > 0.0 {
            // Dashes differ in length, so that equal guarantees do not hide one another.
            let level = [(0.0, guarantee), (last_step, guarantee)];
            chart.draw_series(DashedLineSeries::new(level, 7 + row, 7 + row, colour.stroke_width(1)))?;
        }
        let line = LineSeries::new(points.iter().map(|point| (point.step as f64, point.ratio)), colour.stroke_width(2));
        chart.draw_series(line.point_size(if points.len() == 1 { 3 } else { 0 }))?;

        let y = 60 + 40 * row;
        let name = match algorithm {
            Algorithm::Epstein => "epstein (weight, estimate)".to_owned(),
            _ => format!("{}{}", algorithm.name(), if algorithm.is_weighted() { " (weight)" } else { "" }),
        };
        legend.draw(&PathElement::new([(0, y + 6), (26, y + 6)], colour.stroke_width(3)))?;
        legend.draw(&Text::new(name, (34, y), (FONT, 17)))?;
        if guarantee > 0.0 {
            legend.draw(&DashedPathElement::new([(0, y + 22), (26, y + 22)], 6, 4, colour.stroke_width(1)))?;
            legend.draw(&Text::new(format!("guarantee {guarantee:.4}"), (34, y + 17), (FONT, 14)))?;
        }
    }
    page.present()?;
    drop((chart, legend));
    drop((left, page));
    Ok(svg)
}
