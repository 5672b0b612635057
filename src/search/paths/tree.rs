//! Grows the tree of paths one read at a time.
//!
//! A node is the start of a path, with states that it can lead to. If these are all such
//! states, and every line was tried in each, its children are known. Otherwise each step that
//! no line took is a gap, to be filled by a search or closed by a proof.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fewest_reads::FewestReads;
use super::gaps::{Gap, Gaps, Verdict};
use super::moves::Moves;
use super::states::{Coverage, END, Failure, LabelId, MoveId, StateId, States};
use crate::ir::{Input, Site};
use crate::search::solve::{Proof, Step};

/// The most runs that are listed.
pub const MAX_PATHS: usize = 10_000;

/// The states that a node keeps if it cannot keep all.
const SAMPLE: usize = 3;

/// The most ways on from one node. A `for` over an input can have no end of them.
const MAX_CHILDREN: usize = 256;

/// At least so many nodes are grown further once there are too many to list every path.
const NARROW_FRONT: usize = 500;

/// Past this many states, or values in them, the tree is cut off.
const MAX_STATES: usize = 200_000;
const MAX_WEIGHT: usize = 2_000_000;

/// Past this many links, no node keeps all its states.
const MAX_LINKS: usize = 4_000_000;

pub struct Tree<'s> {
    pub states: States<'s>,
    pub moves: Moves<'s>,
    pub gaps: Gaps<'s>,
    pub fewest_reads: &'s FewestReads,
    /// Past this many states, no node keeps all its own.
    pub thorough_states: usize,
    pub links: Vec<Link>,
    pub harvest: Harvest,
}

#[derive(Default)]
pub struct Harvest {
    /// For each path that was found, a few runs that take it.
    pub paths: Vec<Vec<Vec<Input>>>,
    pub undecided: usize,
    pub beyond_range: usize,
    pub truncated: bool,
}

/// The last line of a run, and the link before it.
pub struct Link(Option<usize>, MoveId);

/// A state of a node, and the last link of a run that comes there on the node's path.
#[derive(Clone, Copy)]
struct Member {
    state: StateId,
    link: Option<usize>,
}

struct Node {
    members: Vec<Member>,
    /// Whether the members are all the states that the path can lead to.
    is_complete: bool,
    /// The length of the path so far.
    steps: usize,
}

/// The children of the node at hand.
#[derive(Default)]
struct Brood {
    children: Vec<Node>,
    by_label: FxHashMap<LabelId, usize>,
    seen: FxHashSet<(LabelId, StateId)>,
    /// The labels as a trie: from a place in it and a step to the next place. The root is 0.
    trie: FxHashMap<(usize, Step), usize>,
    /// Where the trie may lack a step: the place, its statement, its depth and a run through it.
    forks: Vec<(usize, Site, usize, Member)>,
}

impl Tree<'_> {
    pub fn grow(mut self, max_reads: usize) -> Result<Harvest, Failure> {
        let mut front = vec![Node {
            members: vec![self.root()],
            is_complete: true,
            steps: self.states.first_steps.len(),
        }];
        for reads_left in (0..=max_reads).rev() {
            let (ended, mut waiting): (Vec<_>, Vec<_>) = front
                .into_iter()
                .partition(|node| node.members[0].state == END);
            for node in &ended {
                let runs = node.members.iter().map(|member| self.inputs(member.link));
                self.harvest.paths.push(runs.collect());
            }
            let may_end = |node: &Node| {
                let site = self.states.state(node.members[0].state).statement.site;
                reads_left > 0
                    && self
                        .fewest_reads
                        .steps(site, reads_left - 1)
                        .next()
                        .is_some()
            };
            waiting.retain(may_end);
            self.harvest.truncated |= waiting.len() > MAX_PATHS;
            if self.harvest.truncated {
                waiting.truncate(NARROW_FRONT.max(MAX_PATHS / reads_left.max(1)));
            }
            front = Vec::new();
            for node in waiting {
                if self.is_spent() || front.len() > 4 * MAX_PATHS {
                    self.harvest.truncated = true;
                    break;
                }
                front.extend(self.children(node, reads_left - 1)?);
            }
            if front.is_empty() {
                break;
            }
        }
        Ok(self.harvest)
    }

    fn root(&self) -> Member {
        let (state, link) = (self.states.start, None);
        Member { state, link }
    }

    fn is_spent(&self) -> bool {
        self.harvest.paths.len() >= MAX_PATHS
            || self.states.count() > MAX_STATES
            || self.states.weight > MAX_WEIGHT
            || self.states.is_spent()
            || self.gaps.is_spent()
    }

    fn children(&mut self, mut node: Node, reads_left: usize) -> Result<Vec<Node>, Failure> {
        let mut index = 0;
        while let Some(member) = node.members.get(index) {
            node.is_complete &= self.states.count() < self.thorough_states
                && self.links.len() < MAX_LINKS
                && !self.states.is_spent();
            (self.moves).expand(&mut self.states, member.state, node.is_complete)?;
            node.is_complete &= self.states.state(member.state).coverage == Coverage::Complete;
            index += 1;
            if !node.is_complete {
                node.members.truncate(index.max(SAMPLE));
            }
        }
        self.harvest.truncated |= self.states.is_spent();
        let mut brood = Brood::default();
        let first = node.members[0];
        let read = self.states.state(first.state).statement.site;
        brood.forks.push((0, read, 0, first));
        for member in &node.members {
            self.adopt(&mut brood, &node, *member);
        }
        if !node.is_complete {
            self.fill_gaps(&mut brood, &node, reads_left)?;
        }
        Ok(brood.children)
    }

    /// Adds where the member's moves lead.
    fn adopt(&mut self, brood: &mut Brood, node: &Node, member: Member) {
        for &id in &self.states.state(member.state).moves {
            let (label, state) = (self.states.get(id).label, self.states.get(id).to);
            let place = *brood.by_label.entry(label).or_insert(brood.children.len());
            let count = (brood.children.get(place)).map_or(0, |child| child.members.len());
            // Runs that end alike are all kept for a while, as the first may not be fair.
            let is_wanted = match state {
                END => count < SAMPLE,
                _ => (node.is_complete || count < SAMPLE) && brood.seen.insert((label, state)),
            };
            if !is_wanted {
                continue;
            }
            let link = Some(self.links.len());
            self.links.push(Link(member.link, id));
            let arrived = Member { state, link };
            if count == 0 {
                let steps = self.states.label(label);
                if !node.is_complete {
                    brood.note_steps(&steps, arrived);
                }
                brood.children.push(Node {
                    members: Vec::new(),
                    is_complete: node.is_complete,
                    steps: node.steps + steps.len(),
                });
            }
            brood.children[place].members.push(arrived);
        }
    }

    fn fill_gaps(
        &mut self,
        brood: &mut Brood,
        node: &Node,
        reads_left: usize,
    ) -> Result<(), Failure> {
        let mut next = 0;
        while let Some(&(place, site, depth, member)) = brood.forks.get(next) {
            next += 1;
            for step in self.fewest_reads.steps(site, reads_left) {
                if brood.trie.contains_key(&(place, step)) {
                    continue;
                }
                if brood.children.len() >= MAX_CHILDREN || self.gaps.is_spent() {
                    self.harvest.truncated = true;
                    return Ok(());
                }
                let from = self.inputs(member.link);
                let gap = Gap {
                    from: &from,
                    after: node.steps + depth,
                    step,
                    has_line: depth > 0,
                };
                match self.gaps.settle(&gap, &mut self.states) {
                    Verdict::Impossible(Proof::Always) => {}
                    Verdict::Impossible(Proof::WithinRange) => self.harvest.beyond_range += 1,
                    Verdict::Found(inputs) => self.graft(brood, node, &inputs)?,
                    Verdict::Open => self.harvest.undecided += 1,
                }
            }
        }
        Ok(())
    }

    /// Adds a run that comes to the node and takes one more line.
    fn graft(&mut self, brood: &mut Brood, node: &Node, inputs: &[Input]) -> Result<(), Failure> {
        let mut member = self.root();
        for (index, input) in inputs.iter().enumerate() {
            let Some(id) = self.states.follow(member.state, input)? else {
                self.harvest.undecided += 1;
                return Ok(());
            };
            if index + 1 == inputs.len() {
                self.moves
                    .favour(self.states.state(member.state).statement.site, input);
            } else {
                let (state, link) = (self.states.get(id).to, Some(self.links.len()));
                self.links.push(Link(member.link, id));
                member = Member { state, link };
            }
        }
        self.adopt(brood, node, member);
        Ok(())
    }

    fn inputs(&self, mut link: Option<usize>) -> Vec<Input> {
        let mut inputs = Vec::new();
        while let Some(Link(before, id)) = link.map(|index| &self.links[index]) {
            inputs.push(self.states.get(*id).input.clone());
            link = *before;
        }
        inputs.reverse();
        inputs
    }
}

impl Brood {
    fn note_steps(&mut self, steps: &[Step], run: Member) {
        let (mut place, mut is_new) = (0, false);
        for (depth, step) in steps.iter().enumerate() {
            if is_new {
                self.forks.push((place, step.0, depth, run));
            }
            let unused = self.trie.len() + 1;
            place = *self.trie.entry((place, *step)).or_insert(unused);
            is_new = place == unused;
        }
    }
}
