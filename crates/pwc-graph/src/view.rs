//! The graph with every arc spelled out, to explore and to draw.

use std::io;

use petgraph::dot::{Config, Dot, RankDir};
use petgraph::graph::{DiGraph, EdgeReference, NodeIndex};
use pwc_model::{JobId, Time};

use crate::{Graph, JobArc};

impl Graph {
    /// The graph for `petgraph`'s algorithms: a node's weight is its time, and an edge's is its
    /// job, or `None` on a loss arc. It takes 32 bytes for each of [`Graph::arc_count`] arcs.
    pub fn to_petgraph(&self) -> DiGraph<Time, Option<JobId>> {
        let mut view = DiGraph::with_capacity(self.nodes().len(), self.arc_count() as usize);
        for &time in self.nodes() {
            view.add_node(time);
        }
        let node = |time| NodeIndex::new(self.nodes().partition_point(|&node| node < time));
        for JobArc { job, start } in self.job_arcs() {
            view.add_edge(node(start), node(start + self.instance().jobs()[job].length), Some(job));
        }
        for (tail, head) in self.loss_arcs() {
            view.add_edge(node(tail), node(head), None);
        }
        view
    }

    /// Writes the graph for Graphviz. Jobs count from one, and loss arcs are dashed.
    pub fn write_dot(&self, mut out: impl io::Write) -> io::Result<()> {
        let view = self.to_petgraph();
        let style = |_, edge: EdgeReference<_>| match edge.weight() {
            Some::<JobId>(job) => format!("label = \"j{}\" ", job + 1),
            None => "style = dashed ".to_owned(),
        };
        let config = [Config::EdgeNoLabel, Config::RankDir(RankDir::LR)];
        let dot = Dot::with_attr_getters(&view, &config, &style, &|_, _| String::new());
        write!(out, "{dot:?}")
    }
}

#[cfg(test)]
mod tests {
    use pwc_model::Stop;

    use super::*;

    #[test]
    fn draws_job_arcs_and_dashed_loss_arcs() {
        let graph = Graph::new(&"1 1\n3 1 2".parse().unwrap(), 1 << 20, &Stop::default()).unwrap();
        let mut text = Vec::new();
        graph.write_dot(&mut text).unwrap();
        assert_eq!(
            String::from_utf8(text).unwrap().split_whitespace().collect::<Vec<_>>().join(" "),
            r#"digraph { rankdir="LR" 0 [ label = "2" ] 1 [ label = "5" ] 0 -> 1 [ label = "j1" ] 0 -> 1 [ style = dashed ] }"#
        );
    }
}
