//! Labeling algorithms that find the machine schedule of least reduced cost, for column generation
//! on P|r_j|Σw_jC_j (Kramer, Dell'Amico, Feillet and Iori, 2020, sections 4.2 to 4.5).
//!
//! | Algorithm | Trait | Its columns | Time |
//! | --- | --- | --- | --- |
//! | [`LcA`] | [`ExactPricing`] | may repeat jobs | `O(nT)` |
//! | [`LcP`] | [`ExactPricing`] | have no job directly after itself | `O(n²T)` |
//! | [`Lc2l`] | [`ExactPricing`] | have no job directly after itself | `O(nT)` |
//! | [`HElem`] | [`HeuristicPricing`] | have no job twice | `O(nT)` |
//! | [`HOneCycle`] | [`HeuristicPricing`] | have no job directly after itself | `O(nT)` |
//!
//! All of them compute in integers, on [`Duals`] rounded to [`Fixed`] point, so a bound that
//! comes from exact pricing holds without any tolerance.
//!
//! ```
//! use pwc_graph::{Graph, Windows};
//! use pwc_model::{Instance, Stop};
//! use pwc_pricing::{Duals, ExactPricing, Lc2l};
//!
//! let instance: Instance = "2 1\n3 1 0\n2 5 1".parse()?;
//! let graph = Graph::new(&instance, 1 << 30, &Stop::default())?;
//! let duals = Duals::new([9.0, 21.0]);
//! let cheapest = Lc2l::new(&graph).price(&duals, &Windows::new(&instance), &Stop::default());
//! let cheapest = cheapest.expect("nothing stops it");
//! assert_eq!(cheapest.column.cost(&instance), 21);
//! assert_eq!(duals.bound(&instance, &cheapest).ceil(), 21);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod column;
mod duals;
mod h_elem;
mod h_one_cycle;
mod labels;
mod lc_2l;
mod lc_a;
mod lc_p;
mod pricing;
mod sweep;

pub use column::Column;
pub use duals::{Duals, Fixed};
pub use h_elem::HElem;
pub use h_one_cycle::HOneCycle;
pub use lc_2l::Lc2l;
pub use lc_a::LcA;
pub use lc_p::LcP;
pub use pricing::{Cheapest, ExactPricing, HeuristicPricing};
