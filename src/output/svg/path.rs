//! Compact path data.
//!
//! Points are rounded before they are subtracted, so relative commands gather no error.

use kurbo::{PathEl, Point};

use super::{
    buffer::Buffer,
    syntax::{Fixed, put},
};
use crate::base::Budget;

type Position = [i64; 2];

/// The value of a `d` attribute, to which subpaths can be added.
pub(super) struct PathData<'a> {
    text: Buffer<'a>,
    current: Position,
    start: Position,
    /// The command that further numbers would repeat.
    command: char,
    /// Where the last cubic curve's second control point lies, if it was the last segment.
    control: Option<Position>,
    /// The number that the text ends with.
    last: Option<Fixed>,
}

impl<'a> PathData<'a> {
    /// It is incomplete if the budget runs out.
    pub fn new(path: impl IntoIterator<Item = PathEl>, budget: &'a Budget) -> Self {
        let (text, current, start) = (Buffer::new(budget), [0; 2], [0; 2]);
        let mut data = Self { text, current, start, command: ' ', control: None, last: None };
        data.extend(path);
        data
    }

    pub fn as_str(&self) -> &str {
        self.text.as_str()
    }

    fn line_to(&mut self, end: Position) {
        match self.offset(end) {
            [x, 0] => self.write('h', &[x]),
            [0, y] => self.write('v', &[y]),
            offset => self.write('l', &offset),
        }
        self.current = end;
    }

    fn curve_to(&mut self, before: Option<Position>, [first, second, end]: [Position; 3]) {
        let offsets = [first, second, end].map(|point| self.offset(point));
        let is_smooth = before
            .map(|control| self.offset(control))
            .is_some_and(|back| (0..2).all(|axis| (back[axis] + offsets[0][axis]).abs() <= 1));
        if is_smooth {
            self.write('s', offsets[1..].as_flattened());
        } else {
            self.write('c', offsets.as_flattened());
        }
        self.current = end;
        self.control = Some(second);
    }

    fn offset(&self, [x, y]: Position) -> Position {
        [x - self.current[0], y - self.current[1]]
    }

    fn write(&mut self, command: char, numbers: &[i64]) {
        if command != self.command {
            self.text.push(command);
            self.last = None;
        }
        self.command = if command == 'm' { 'l' } else { command };
        for &number in numbers {
            // A sign, or a second decimal point, ends the number before it.
            let runs_on = self.last.is_some_and(|Fixed(last)| {
                number >= 0 && !(last % 100 != 0 && (1..100).contains(&number))
            });
            if runs_on {
                self.text.push(' ');
            }
            put!(self.text, "{}", Fixed(number));
            self.last = Some(Fixed(number));
        }
    }
}

impl Extend<PathEl> for PathData<'_> {
    fn extend<I: IntoIterator<Item = PathEl>>(&mut self, path: I) {
        let round = |point: Point| [Fixed::new(point.x).0, Fixed::new(point.y).0];
        let budget = self.text.budget;
        let mut path = path.into_iter().take_while(|_| budget.allows(16)).peekable();
        while let Some(element) = path.next() {
            let control = self.control.take();
            match element {
                PathEl::MoveTo(point) => {
                    self.start = round(point);
                    self.write('m', &self.offset(self.start));
                    self.current = self.start;
                }
                // Closing draws this line anyway.
                PathEl::LineTo(end)
                    if round(end) == self.start && path.peek() == Some(&PathEl::ClosePath) => {}
                PathEl::LineTo(end) => self.line_to(round(end)),
                PathEl::QuadTo(control, end) => {
                    let offsets = [control, end].map(|point| self.offset(round(point)));
                    self.write('q', offsets.as_flattened());
                    self.current = round(end);
                }
                PathEl::CurveTo(first, second, end) => {
                    self.curve_to(control, [first, second, end].map(round));
                }
                PathEl::ClosePath => {
                    self.write('z', &[]);
                    self.current = self.start;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use kurbo::BezPath;

    use super::*;

    fn compact(data: &str) -> String {
        PathData::new(BezPath::from_svg(data).unwrap(), &Budget::default()).as_str().into()
    }

    #[test]
    fn commands_and_separators_are_left_out_where_implied() {
        assert_eq!(
            compact("M1 1L2.5 1.5L2 3L2 5L0 5L1 1ZM3 3L3 3"),
            "m1 1 1.5.5-.5 1.5v2h-2zm2 2h0"
        );
    }

    #[test]
    fn a_smooth_curve_leaves_out_its_first_control_point() {
        assert_eq!(compact("M0 0C0 1 1 2 2 2C3 2 4 1 4 0"), "m0 0c0 1 1 2 2 2s2-1 2-2");
    }
}
