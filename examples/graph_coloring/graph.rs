//! Graphs, the DIMACS format, and quick bounds on the number of colours.

use std::cmp::Reverse;
use std::collections::BTreeSet;

/// Keeps a mistyped header from exhausting memory.
const MAX_VERTICES: usize = 100_000;

/// The neighbours of each vertex.
#[derive(Debug, PartialEq)]
pub struct Graph(pub Vec<BTreeSet<usize>>);

impl Graph {
    /// Reads `p edge VERTICES EDGES`, then `e FROM TO` for each edge, with vertices from 1. `warn` hears of what is
    /// skipped.
    pub fn parse(text: &str, mut warn: impl FnMut(String)) -> Result<Graph, String> {
        let (mut header, mut graph, mut listed) = (None, Graph(Vec::new()), 0);
        for (line, number) in text.lines().zip(1..) {
            let at_line = |cause| format!("line {number}: {cause}");
            match line.to_lowercase().split_whitespace().collect::<Vec<_>>()[..] {
                [] | ["n", _, _] => {}
                [first, ..] if first.starts_with(['c', '#', '%']) => {}
                ["p", ..] if header.is_some() => return Err(at_line("a second `p` line".into())),
                ["p", "edge" | "edges" | "col", vertices, edges] => {
                    graph = Graph::with_vertices(vertices).map_err(at_line)?;
                    header = Some((number, whole_number(edges).map_err(at_line)?));
                }
                ["e", from, to] if header.is_some() => {
                    if !graph.connect(from, to).map_err(at_line)? {
                        warn(at_line(format!("skipped the edge from vertex {from} to itself")));
                    }
                    listed += 1;
                }
                _ => {
                    let expected = if header.is_some() { "e FROM TO" } else { "p edge VERTICES EDGES" };
                    return Err(at_line(format!("expected `{expected}`, found `{}`", line.trim())));
                }
            }
        }
        let (number, promised) = header.ok_or("no `p edge VERTICES EDGES` line; is this a DIMACS file?")?;
        // Some headers count each edge in both directions.
        if listed < promised && 2 * listed != promised {
            return Err(format!(
                "line {number}: promises {promised} edges, but the file has {listed}; is it cut short?"
            ));
        }
        Ok(graph)
    }

    fn with_vertices(count: &str) -> Result<Graph, String> {
        match whole_number(count)? {
            count @ ..=MAX_VERTICES => Ok(Graph(vec![BTreeSet::new(); count])),
            count => Err(format!("{count} vertices are more than the limit of {MAX_VERTICES}")),
        }
    }

    /// False for a loop, which no colouring could satisfy. Some published graphs have them.
    fn connect(&mut self, from: &str, to: &str) -> Result<bool, String> {
        let vertex = |word| match whole_number(word)? {
            vertex if (1..=self.0.len()).contains(&vertex) => Ok(vertex - 1),
            vertex => Err(format!("vertex {vertex} is outside 1 to {}", self.0.len())),
        };
        let (a, b) = (vertex(from)?, vertex(to)?);
        if a != b {
            self.0[a].insert(b);
            self.0[b].insert(a);
        }
        Ok(a != b)
    }

    /// Each edge once.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        self.0.iter().enumerate().flat_map(|(a, neighbours)| neighbours.range(a..).map(move |&b| (a, b)))
    }

    fn by_falling_degree(&self, vertices: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut vertices = Vec::from_iter(vertices);
        vertices.sort_by_key(|&vertex| Reverse(self.0[vertex].len()));
        vertices
    }

    /// Vertices that are all joined to each other, and so need a colour each.
    pub fn greedy_clique(&self) -> Vec<usize> {
        /// How many vertices to start from.
        const SEEDS: usize = 500;
        let grow = |seed: usize| {
            let mut clique = vec![seed];
            for candidate in self.by_falling_degree(self.0[seed].iter().copied()) {
                if clique.iter().all(|member| self.0[candidate].contains(member)) {
                    clique.push(candidate);
                }
            }
            clique
        };
        let seeds = self.by_falling_degree(0..self.0.len()).into_iter().take(SEEDS);
        seeds.map(grow).min_by_key(|clique| Reverse(clique.len())).unwrap_or_default()
    }

    /// Gives each vertex the first colour that no neighbour has yet.
    pub fn greedy_coloring(&self) -> Vec<usize> {
        let mut colors = vec![usize::MAX; self.0.len()];
        for vertex in self.by_falling_degree(0..self.0.len()) {
            let taken: BTreeSet<_> = self.0[vertex].iter().map(|&neighbour| colors[neighbour]).collect();
            colors[vertex] = (0..).take_while(|color| taken.contains(color)).count();
        }
        colors
    }
}

fn whole_number(word: &str) -> Result<usize, String> {
    word.parse().map_err(|_| format!("expected a whole number, found `{word}`"))
}

#[cfg(test)]
mod tests {
    use super::Graph;

    #[test]
    fn tabs_blank_lines_comments_and_repeats_change_nothing() {
        let plain = Graph::parse("p edge 3 2\ne 1 2\ne 2 3", drop).unwrap();
        assert!(plain.edges().eq([(0, 1), (1, 2)]));
        assert_eq!(Graph::parse("c a path\n\nP\tcol 3 4\n e 1\t2 \ne 2 1\n\ne 3 2\ne 2 3\n", drop).unwrap(), plain);
    }

    #[test]
    fn a_loop_is_skipped_with_a_warning() {
        let mut warnings = Vec::new();
        let graph = Graph::parse("p edge 2 2\ne 1 2\ne 2 2", |warning| warnings.push(warning)).unwrap();
        assert!(graph.edges().eq([(0, 1)]));
        assert_eq!(warnings, ["line 3: skipped the edge from vertex 2 to itself"]);
    }

    #[test]
    fn errors_name_the_line() {
        for (text, message) in [
            ("c\ne 1 2", "line 2: expected `p edge VERTICES EDGES`, found `e 1 2`"),
            ("p edge 2 1\n\ne 1", "line 3: expected `e FROM TO`, found `e 1`"),
            ("p edge 2 1\ne 0 1", "line 2: vertex 0 is outside 1 to 2"),
            ("p edge 2 1\ne 1 x", "line 2: expected a whole number, found `x`"),
            ("p edge 3 3\ne 1 2", "line 1: promises 3 edges, but the file has 1"),
            ("p edge 1 0\np edge 1 0", "line 2: a second `p` line"),
            ("p edge 9999999999 0", "line 1: 9999999999 vertices are more than"),
            ("", "no `p edge VERTICES EDGES` line"),
        ] {
            let error = Graph::parse(text, drop).unwrap_err();
            assert!(error.starts_with(message), "{error}");
        }
    }
}
