//! Cones in double description: generators, and the inequalities that each ray meets.
//!
//! Vectors have one more coordinate than the weights: a height, which stands for the minimum of a tropical polynomial.

use super::bits;
use super::word::{Overflow, Word, carry_bits, words};
use crate::number::IBig;

pub struct Cone<W> {
    /// The length of a vector, height included.
    width: usize,
    lineality: Vec<Vec<W>>,
    rays: Vec<W>,
    /// For each ray, its position among those that the cone began with, unless a cut made it.
    origins: Vec<Option<u32>>,
    /// For each ray, `words` words with a bit for each inequality that is tight on it.
    tight: Vec<u64>,
    words: usize,
    inequalities: usize,
    /// Two adjacent rays meet at least so many inequalities, less two.
    rank: usize,
    /// A bound on the bits of all generators.
    height: u32,
    /// The values of the inequality in hand on the rays.
    slacks: Vec<W>,
    near: Vec<usize>,
    common: Vec<u64>,
}

impl<W: Word> Cone<W> {
    /// The linear space with this basis of weights in `n` dimensions.
    pub fn space(n: usize, basis: &[Vec<W>]) -> Self {
        let mut cone = Cone {
            width: n + 1,
            lineality: Vec::new(),
            rays: Vec::new(),
            origins: Vec::new(),
            tight: Vec::new(),
            words: 1,
            inequalities: 0,
            rank: 0,
            height: 0,
            slacks: Vec::new(),
            near: Vec::new(),
            common: Vec::new(),
        };
        cone.restart(basis, 0);
        cone
    }

    /// Becomes a linear space, to which [`Cone::push`] adds the rays of a cone with so many inequalities.
    #[inline(always)]
    pub fn restart(&mut self, basis: &[Vec<W>], inequalities: usize) {
        self.lineality = basis.iter().map(|line| [&line[..], &[W::from(0)]].concat()).collect();
        self.height = basis.iter().map(|line| W::height(line)).max().unwrap_or(0);
        (self.inequalities, self.words, self.rank) = (inequalities, inequalities / 64 + 1, 0);
        self.rays.clear();
        self.origins.clear();
        self.tight.clear();
    }

    /// Adds an extreme ray, and gives the set of its tight inequalities to be filled in.
    #[inline(always)]
    pub fn push(&mut self, ray: &[W]) -> &mut [u64] {
        let start = self.tight.len();
        self.origins.push(Some(self.len() as u32));
        self.rays.extend_from_slice(ray);
        self.rays.push(W::from(0));
        self.height = self.height.max(W::height(ray));
        self.tight.resize(start + self.words, 0);
        &mut self.tight[start..]
    }

    /// The part of a linear space on which some forms are not negative.
    #[inline(always)]
    pub fn bounded(n: usize, basis: &[Vec<W>], forms: &[Vec<W>]) -> Result<Self, Overflow> {
        let mut cone = Cone::space(n, basis);
        for form in forms {
            cone.cut(form, W::height(form), true)?;
        }
        Ok(cone)
    }

    /// The points below the graph of `w -> min(a . w)` over a linear space. Each inequality is a point `a` followed by -1.
    #[inline(always)]
    pub fn below(n: usize, basis: &[Vec<IBig>], inequalities: &[Vec<W>]) -> Result<Self, Overflow> {
        let mut cone = Cone::space(n, &words(basis)?);
        cone.lift(&inequalities[0], W::height(&inequalities[0]))?;
        for inequality in &inequalities[1..] {
            cone.cut(inequality, W::height(inequality), true)?;
        }
        Ok(cone)
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.origins.len()
    }

    /// The weight of a ray, without its height.
    #[inline(always)]
    pub fn ray(&self, r: usize) -> &[W] {
        &self.rays[r * self.width..][..self.width - 1]
    }

    #[inline(always)]
    pub fn origin(&self, r: usize) -> Option<u32> {
        self.origins[r]
    }

    #[inline(always)]
    pub fn lines(&self) -> Vec<Vec<W>> {
        self.lineality.iter().map(|line| line[..self.width - 1].to_vec()).collect()
    }

    /// For each inequality, the rays on which it is tight.
    pub fn walls(&self) -> impl Iterator<Item = Vec<u32>> {
        let on_wall =
            |k| (0..self.len()).filter(|&r| bits::has(&self.tight[r * self.words..], k)).map(|r| r as u32).collect();
        (0..self.inequalities).map(on_wall)
    }

    /// Becomes the points below the graph of a point over this cone. The point is followed by -1 and has so many bits.
    /// The ray that points down comes first.
    #[inline(always)]
    pub fn lift(&mut self, point: &[W], height: u32) -> Result<(), Overflow> {
        let n = self.width - 1;
        W::require(self.height + height + carry_bits(n))?;
        self.common.resize(self.words, 0);
        self.rank = match self.words {
            1 => dimension(self.tight.chunks_exact(1), &mut self.common[..1]),
            words => dimension(self.tight.chunks_exact(words), &mut self.common),
        };
        for vector in self.rays.chunks_exact_mut(n + 1).chain(self.lineality.iter_mut().map(Vec::as_mut_slice)) {
            vector[n] = W::dot(&vector[..n], point);
            self.height = self.height.max(W::height(&vector[n..]));
        }
        self.rays.extend((0..=n).map(|j| W::from(-i64::from(j == n))));
        self.add_dimension();
        self.swap(0, self.len() - 1);
        self.count_inequality();
        Ok(())
    }

    /// The last ray is new, and alone in being off the hyperplane of the inequality in hand.
    #[inline(always)]
    fn add_dimension(&mut self) {
        self.tight.chunks_exact_mut(self.words).for_each(|tight| bits::insert(tight, self.inequalities));
        self.tight
            .extend((0..self.words).map(|k| if k + 1 < self.words { !0 } else { (1 << (self.inequalities % 64)) - 1 }));
        self.origins.push(None);
        self.height = self.height.max(1);
        self.rank += 1;
    }

    #[inline(always)]
    fn swap(&mut self, p: usize, q: usize) {
        (0..self.width).for_each(|j| self.rays.swap(p * self.width + j, q * self.width + j));
        (0..self.words).for_each(|k| self.tight.swap(p * self.words + k, q * self.words + k));
        self.origins.swap(p, q);
    }

    /// Leaves room for the bit of the next one.
    #[inline(always)]
    fn count_inequality(&mut self) {
        self.inequalities += 1;
        if self.inequalities == 64 * self.words {
            self.tight =
                self.tight.chunks_exact(self.words).flat_map(|tight| tight.iter().copied().chain([0])).collect();
            self.words += 1;
        }
    }

    /// One step of the double description method, for an inequality of so many bits. Says whether the cone became smaller.
    /// If not, the inequality is forgotten unless it is to be kept.
    #[inline(always)]
    pub fn cut(&mut self, inequality: &[W], height: u32, is_kept: bool) -> Result<bool, Overflow> {
        crate::job::poll();
        W::require(2 * self.height + height + carry_bits(self.width) + 1)?;
        if let Some(crossing) = self.lineality.iter().position(|line| W::dot(line, inequality).signum().is_ne()) {
            self.cut_line(crossing, inequality);
            self.count_inequality();
            return Ok(true);
        }
        self.slacks.clear();
        self.slacks.resize(self.len(), W::from(0));
        let mut is_violated = false;
        for (slack, ray) in self.slacks.iter_mut().zip(self.rays.chunks_exact(self.width)) {
            *slack = W::dot(ray, inequality);
            is_violated |= slack.signum().is_lt();
        }
        if is_violated || is_kept {
            match self.words {
                1 => self.cut_rays(1),
                2 => self.cut_rays(2),
                words => self.cut_rays(words),
            }
            self.count_inequality();
        }
        Ok(is_violated)
    }

    /// Turns a line that crosses the hyperplane into a ray.
    fn cut_line(&mut self, crossing: usize, inequality: &[W]) {
        let mut ray = self.lineality.swap_remove(crossing);
        if W::dot(&ray, inequality).signum().is_lt() {
            ray.iter_mut().for_each(|x| *x = W::from(0).minus(x));
        }
        let scale = W::dot(&ray, inequality);
        // Moving along that line puts every other generator on the hyperplane.
        for vector in self.rays.chunks_exact_mut(self.width).chain(self.lineality.iter_mut().map(Vec::as_mut_slice)) {
            let slack = W::dot(vector, inequality);
            if slack.signum().is_ne() {
                vector.iter_mut().zip(&ray).for_each(|(x, r)| *x = x.times(&scale).minus(&r.times(&slack)));
                W::make_primitive(vector);
                self.height = self.height.max(W::height(vector));
            }
        }
        self.origins.fill(None);
        self.rays.extend(ray);
        self.add_dimension();
    }

    /// Replaces the rays outside by the points at which their edges cross the hyperplane.
    #[inline(always)]
    fn cut_rays(&mut self, words: usize) {
        let (count, width) = (self.len(), self.width);
        let Cone { rays, origins, tight, slacks, near, common, .. } = self;
        near.resize(count, 0);
        common.resize(words, 0);
        let common = &mut common[..words];
        for q in (0..count).filter(|&q| slacks[q].signum().is_lt()) {
            crate::job::poll();
            // Only the rays that share enough inequalities with this one can be on a face of two dimensions with it.
            let mut length = 0;
            common.copy_from_slice(&tight[q * words..][..words]);
            for (r, other) in tight[..count * words].chunks_exact(words).enumerate() {
                near[length] = r;
                length += usize::from(bits::count_common(common, other) + 2 >= self.rank);
            }
            for &p in near[..length].iter().filter(|&&p| slacks[p].signum().is_gt()) {
                (0..words).for_each(|k| common[k] = tight[p * words + k] & tight[q * words + k]);
                let mut on_face = 0;
                for &r in &near[..length] {
                    on_face += usize::from(bits::is_within(common, &tight[r * words..][..words]));
                }
                if on_face == 2 {
                    bits::insert(common, self.inequalities);
                    tight.extend_from_slice(common);
                    origins.push(None);
                    let start = rays.len();
                    rays.extend_from_within(q * width..(q + 1) * width);
                    let (old, new) = rays.split_at_mut(start);
                    for (x, y) in new.iter_mut().zip(&old[p * width..]) {
                        *x = x.times(&slacks[p]).minus(&y.times(&slacks[q]));
                    }
                    W::make_primitive(new);
                    self.height = self.height.max(W::height(new));
                }
            }
        }
        for q in (0..count).rev() {
            if self.slacks[q].signum().is_eq() {
                bits::insert(&mut self.tight[q * words..], self.inequalities);
            } else if self.slacks[q].signum().is_lt() {
                let last = self.len() - 1;
                self.swap(q, last);
                self.rays.truncate(last * width);
                self.tight.truncate(last * words);
                self.origins.truncate(last);
            }
        }
    }
}

/// That of a cone beyond its lineality space, from the inequalities that are tight on each ray: the length of a flag of faces.
/// Of the faces that add a ray to one `face`, that with the most tight inequalities is just above it.
#[inline(always)]
pub fn dimension<'a>(rays: impl Iterator<Item = &'a [u64]> + Clone, face: &mut [u64]) -> usize {
    face.fill(!0);
    let mut dimension = 0;
    loop {
        let (all, mut most, mut next) = (bits::count_common(face, face), 0, None);
        for ray in rays.clone() {
            let shared = bits::count_common(face, ray);
            if shared < all && shared >= most {
                (most, next) = (shared, Some(ray));
            }
        }
        let Some(ray) = next else { return dimension };
        bits::intersect(face, ray);
        dimension += 1;
    }
}
