//! Takes one picture out of a file.
//!
//! A picture starts from the defaults, whatever those before it have set. So it needs all that its
//! metafile has outside the pictures, global segments among it, and nothing of the others.

use super::job::Job;
use crate::{
    base::{Error, ErrorKind, Result},
    cgm::element::{Delimiter, Descriptor, Element},
};

#[derive(Default)]
pub(super) struct Selection {
    /// The picture's index in the whole input. Without one, everything is taken.
    wanted: Option<usize>,
    /// How many pictures have begun.
    pictures: usize,
    is_in_other_metafile: bool,
    is_in_other_picture: bool,
    is_in_defaults: bool,
}

impl Selection {
    pub fn new(wanted: Option<usize>) -> Self {
        Self { wanted, ..Self::default() }
    }

    pub fn is_partial(&self) -> bool {
        self.wanted.is_some()
    }

    /// Whether the part of the input that is being read is taken.
    pub fn is_taking(&self) -> bool {
        !self.is_in_other_metafile && !self.is_in_other_picture
    }

    pub fn next_metafile(&mut self, index: usize, job: &Job<'_, '_>) {
        self.is_in_other_metafile = self.is_partial() && index != job.plan.metafile;
        (self.is_in_other_picture, self.is_in_defaults) = (false, false);
    }

    /// Whether `element`, which is in the metafile at `index`, is taken.
    #[inline]
    pub fn takes(
        &mut self,
        element: &Element<'_>,
        index: usize,
        job: &mut Job<'_, '_>,
    ) -> Result<bool> {
        let begins_picture = matches!(element, Element::Delimiter(Delimiter::BeginPicture(_)));
        self.pictures += usize::from(begins_picture);
        let Some(wanted) = self.wanted else { return Ok(true) };
        if begins_picture {
            self.is_in_other_picture = self.pictures - 1 != wanted;
            if !self.is_in_other_picture && self.is_in_other_metafile {
                job.plan.metafile = index;
                job.restart()?;
            }
        }
        let was_in_defaults = self.is_in_defaults;
        let is_taken = match element {
            Element::Delimiter(Delimiter::EndPicture) => {
                !std::mem::take(&mut self.is_in_other_picture)
            }
            Element::Delimiter(Delimiter::EndMetafile) => true,
            Element::Delimiter(_) => !self.is_in_other_picture,
            _ => {
                self.is_in_defaults = match element {
                    Element::Descriptor(Descriptor::MetafileDefaultsReplacement) => true,
                    Element::EndDefaults => false,
                    _ => was_in_defaults,
                };
                // A descriptor element that has strayed into a picture holds for the later ones.
                let lasts = was_in_defaults || matches!(element, Element::Descriptor(_));
                !self.is_in_other_picture || lasts && self.pictures <= wanted
            }
        };
        Ok(is_taken && !self.is_in_other_metafile)
    }

    /// Fails if the input has ended without the picture.
    pub fn finish(&self) -> Result<()> {
        let Some(wanted) = self.wanted.filter(|&wanted| wanted >= self.pictures) else {
            return Ok(());
        };
        let (count, plural) = (self.pictures, if self.pictures == 1 { "" } else { "s" });
        let message = format!("it has {count} picture{plural}, so no {}", wanted as u128 + 1);
        Err(Error::new(ErrorKind::InvalidArgument, message))
    }
}
