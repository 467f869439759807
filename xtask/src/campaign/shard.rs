//! One of the equal shares into which a campaign's runs are divided.

use std::str::FromStr;

#[derive(Clone, Copy)]
pub(super) struct Shard {
    /// From 1.
    pub(super) index: usize,
    pub(super) count: usize,
}

impl Shard {
    pub(super) fn share_of<T>(self, items: Vec<T>) -> Vec<T> {
        items.into_iter().skip(self.index - 1).step_by(self.count).collect()
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.split_once('/')
            .and_then(|(index, count)| {
                Some(Self { index: index.parse().ok()?, count: count.parse().ok()? })
            })
            .filter(|shard| (1..=shard.count).contains(&shard.index))
            .ok_or("expected I/N with I from 1 to N, such as 2/8")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_divide_the_runs() {
        let share =
            |text: &str| text.parse::<Shard>().map(|shard| shard.share_of((0..7).collect()));
        assert_eq!(
            ["1/3", "2/3", "3/3"].map(share),
            [vec![0, 3, 6], vec![1, 4], vec![2, 5]].map(Ok)
        );
        assert!(["0/3", "4/3", "1/0", "1"].map(share).iter().all(Result::is_err));
    }
}
