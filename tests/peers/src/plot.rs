//! Speed relative to GMP, by size.

use std::error::Error;
use std::path::Path;

use plotters::prelude::*;
use toom_peers::contenders::Input;

use crate::report::{count, speeds};
use crate::tables::products::{LIBRARIES, libraries};

const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 90, 181),
    RGBColor(60, 150, 225),
    RGBColor(160, 205, 240),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(190, 160, 0),
];

pub fn draw(path: &Path, max_limbs: usize) -> Result<(), Box<dyn Error>> {
    let mut lines = vec![Vec::new(); LIBRARIES.len()];
    let lens = std::iter::successors(Some(1), |len| Some(len + 1 + len * 3 / 10));
    for len in lens.take_while(|&len| len < max_limbs).chain([max_limbs]) {
        let input = Input::balanced(len);
        for (line, speed) in lines.iter_mut().zip(speeds(input.gmp(), libraries(&input)).1) {
            line.extend(speed.map(|speed| (len as f64, speed)));
        }
    }
    let top = lines.iter().flatten().fold(1.0, |top, &(_, speed)| speed.max(top)).ceil();

    let area = SVGBackend::new(path, (860, 440)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(48)
        .build_cartesian_2d((1.0..max_limbs as f64).log_scale(), 0.0..top)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .label_style(("sans-serif", 16))
        .x_label_formatter(&|&limbs| count(limbs.round() as usize))
        .y_label_formatter(&|speed| format!("{speed}×"))
        .x_desc("64-bit limbs in each operand")
        .y_desc("Speed relative to GMP, one thread")
        .draw()?;
    chart.draw_series(LineSeries::new([(1.0, 1.0), (max_limbs as f64, 1.0)], BLACK))?;
    for ((line, name), colour) in lines.into_iter().zip(LIBRARIES).zip(COLOURS) {
        if !line.is_empty() {
            let style = colour.stroke_width(2);
            let series = chart.draw_series(LineSeries::new(line, style))?;
            series.label(name).legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
        }
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(("sans-serif", 16))
        .background_style(WHITE)
        .draw()?;
    Ok(area.present()?)
}
