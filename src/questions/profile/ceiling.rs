//! Bounds at some resolutions. The optimum is convex, so the chords between them bound the rest.

use crate::certificate::format::Nested;
use crate::objective::Goal;
use crate::run::Status;
use crate::solve::Corner;

/// What a solve proved at one resolution.
#[derive(Clone)]
pub(super) struct Post {
    pub corner: Corner,
    pub bound: f64,
    pub goal: Goal,
    pub status: Status,
    pub proof: Option<Nested>,
}

/// By strictly rising resolution.
#[derive(Default)]
pub(super) struct Ceiling {
    pub posts: Vec<Post>,
}

impl Ceiling {
    fn place(&self, resolution: f64) -> Result<usize, usize> {
        (self.posts).binary_search_by(|post| post.corner.resolution.total_cmp(&resolution))
    }

    pub fn post_at(&self, corner: &Corner) -> Option<&Post> {
        Some(&self.posts[self.place(corner.resolution).ok()?])
    }

    /// Keeps the better of two bounds at one resolution, and the later status. Returns the other's
    /// proof.
    pub fn add(&mut self, post: Post) -> Option<Nested> {
        match self.place(post.corner.resolution) {
            Ok(place) if self.posts[place].bound < post.bound => {
                self.posts[place].status = post.status;
                post.proof
            }
            Ok(place) => std::mem::replace(&mut self.posts[place], post).proof,
            Err(place) => {
                self.posts.insert(place, post);
                None
            }
        }
    }

    /// Drops the posts that the bound at the corners does not rest on. The ends stay.
    pub fn trim(&mut self, corners: &[Corner]) {
        let is_corner = |post: &Post| {
            let at = post.corner.resolution;
            (corners.binary_search_by(|corner| corner.resolution.total_cmp(&at))).is_ok()
        };
        let is_final = |post: &Post| post.status == Status::Optimal && is_corner(post);
        if (corners.iter()).all(|corner| self.post_at(corner).is_some_and(is_final)) {
            return self.posts.retain(is_corner);
        }
        let mut hull: Vec<Post> = Vec::new();
        for post in self.posts.drain(..) {
            while let [.., before, last] = &hull[..]
                && !is_final(last)
                && last.bound >= chord(before, &post, last.corner.resolution)
            {
                hull.pop();
            }
            hull.push(post);
        }
        self.posts = hull;
    }

    /// The bound at a resolution within the range, but for rounding.
    pub fn at(&self, resolution: f64) -> f64 {
        match self.place(resolution) {
            Ok(place) => self.posts[place].bound,
            Err(after) => chord(&self.posts[after - 1], &self.posts[after], resolution),
        }
    }
}

fn chord(left: &Post, right: &Post, resolution: f64) -> f64 {
    let (from, to) = (left.corner.resolution, right.corner.resolution);
    let (before, after) = (resolution - from, to - resolution);
    (after * left.bound + before * right.bound) / (to - from)
}
