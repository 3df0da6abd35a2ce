//! Drawing a document.

use pyo3::{prelude::*, types::PyByteArray};
use webcgm::{PixelBuffer, RenderOptions};
use webcgm_common::Terms;

use crate::{
    document::Document,
    error::{WarningFields, invalid, raised, warnings},
    values::{Coefficients, Corners, coefficients, rect},
};

/// Options by name, a region, and a timeout in place of the document's.
#[derive(FromPyObject)]
struct Request(Vec<(String, String)>, Option<Corners>, Option<f64>);

impl Document {
    /// Has `draw` work on a copy, so that other threads can use the document meanwhile.
    fn draw<T: Send>(
        &self,
        py: Python<'_>,
        Request(settings, region, timeout): Request,
        draw: impl FnOnce(&webcgm::Document, &RenderOptions) -> webcgm::Result<T> + Send,
    ) -> PyResult<T> {
        let timeout = timeout.map(Terms::seconds).transpose().map_err(|it| invalid(py, &it))?;
        let own = self.0.terms();
        let terms = Terms { timeout: timeout.or(own.timeout), limits: own.limits.clone() };
        self.long(py, |interrupt| {
            let document = self.0.snapshot(&terms.budget().cancel_when(interrupt.test()))?;
            // A pipeline has its own threads or processes, so a call takes one core unless told.
            let options = RenderOptions::new().refuse_unreadable(true).threads(1);
            let options = region.map(rect).into_iter().fold(options, RenderOptions::region);
            let set = |options: RenderOptions, (name, value): &(String, String)| {
                options.with_setting(name, value)
            };
            draw(&document, &settings.iter().try_fold(options, set)?)
        })
    }
}

#[pymethods]
impl Document {
    fn encode(
        &self,
        py: Python<'_>,
        format: &str,
        request: Request,
    ) -> PyResult<(Vec<u8>, Vec<WarningFields>)> {
        let file = self.draw(py, request, |it, options| it.encode(format.parse()?, options))?;
        Ok((file.bytes, warnings(&file.warnings)))
    }

    fn svg(&self, py: Python<'_>, request: Request) -> PyResult<(String, Vec<WarningFields>)> {
        let svg = self.draw(py, request, webcgm::Document::render_svg)?;
        let found = warnings(svg.warnings());
        Ok((svg.into_string(), found))
    }

    fn image_size(&self, py: Python<'_>, request: Request) -> PyResult<(u32, u32)> {
        self.draw(py, request, webcgm::Document::image_size)
    }

    /// The pixels, the width, the height, the view matrix, and the warnings.
    #[expect(clippy::type_complexity)]
    fn render<'py>(
        &self,
        py: Python<'py>,
        request: Request,
    ) -> PyResult<(Bound<'py, PyByteArray>, u32, u32, Coefficients, Vec<WarningFields>)> {
        let (image, length) = self.draw(py, request, |document, options| {
            let image = document.render(options)?;
            let length = 4 * u64::from(image.width()) * u64::from(image.height());
            // The pixels count against the limit on memory too.
            drop(self.0.terms().budget().reserve(length)?);
            Ok((image, length))
        })?;
        let (width, height) = (image.width(), image.height());
        let pixels = PyByteArray::new_with(py, length.try_into()?, |bytes| {
            let copied = py.detach(|| image.copy_to(PixelBuffer::new(bytes, width, height)));
            copied.map_err(|error| raised(py, error))
        })?;
        let matrix = coefficients(image.view_matrix());
        Ok((pixels, width, height, matrix, warnings(image.warnings())))
    }
}
