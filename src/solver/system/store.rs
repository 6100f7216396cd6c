//! Memory for a factor, straight from the operating system.
//!
//! The first touch of each small page costs more than factorising what goes in it, so Linux is asked for huge ones.

use std::ops::{Deref, DerefMut};

use memmap2::MmapMut;

const HUGE_PAGE: usize = 2 << 20;

pub(super) struct Store {
    map: MmapMut,
    len: usize,
}

impl Store {
    /// There is none if memory runs out.
    pub fn zeros(len: usize) -> Option<Self> {
        let bytes = len.max(1) * size_of::<f64>();
        let map =
            MmapMut::map_anon(if bytes < HUGE_PAGE / 4 { bytes } else { bytes.next_multiple_of(HUGE_PAGE) }).ok()?;
        // Where the advice is declined, small pages serve.
        #[cfg(target_os = "linux")]
        let _ = map.advise(memmap2::Advice::HugePage);
        Some(Self { map, len })
    }
}

impl Deref for Store {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &bytemuck::cast_slice(&self.map)[..self.len]
    }
}

impl DerefMut for Store {
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut bytemuck::cast_slice_mut(&mut self.map)[..self.len]
    }
}
