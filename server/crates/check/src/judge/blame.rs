//! A run of equalities as a whole: which members to compare, and which one holds the slip.

use std::ops::Range;

use integrand_expr::Expr;
use integrand_expr::atom::Relation;

use super::claims::Claim;
use super::frame::Framer;
use super::{Failure, Finding, Frame, Judge, Mode, rewrite};
use crate::chain::{Chain, Member};
use crate::decide::Effort;
use crate::section::Findings;
use crate::{Reason, Step, StepKind, Verdict};

/// How many steps of one chain are checked.
pub const MAX_STEPS: usize = 2_000;
/// How many members back a step may reach over members that cannot be compared.
pub(super) const MAX_BRIDGE: usize = 8;

/// The verdict on one member, and the earlier member that it was compared with.
pub(crate) struct Link<'a> {
    pub frame: Frame<'a>,
    pub left: usize,
    pub right: usize,
    pub finding: Finding,
}

/// A slip, and the member that is blamed for it.
pub(crate) struct Blame<'a> {
    pub link: &'a Link<'a>,
    pub failure: &'a Failure,
    /// The members that equals signs join, as indices into the chain.
    pub run: Range<usize>,
    /// Whether the chain comes back to a right value and stays there.
    pub recovers: bool,
}

impl Judge<'_> {
    pub(super) fn run(
        &self,
        chain: &Chain,
        run: Range<usize>,
        claim: &Claim,
        findings: &mut Findings,
    ) {
        let checked = run.start..run.end.min(run.start + 1 + MAX_STEPS);
        let framer = Framer::new(self, chain, checked.clone(), claim);
        let compare = |left: usize, right: usize, effort| {
            let frame = framer.frame(left, right);
            let mut finding =
                self.step(&frame, &chain.members[left], &chain.members[right], effort);
            if effort == Effort::Convict
                && matches!(&finding, Finding::Wrong(failure) if failure.is_firm())
            {
                self.certify(&frame, &mut finding);
            }
            Link { frame, left, right, finding }
        };
        // An unknown function at the head makes the rest mere algebra.
        let is_mere_algebra = |links: &[Link]| {
            !matches!(claim, Claim::Integral | Claim::Decomposition(..) | Claim::Working(..))
                && matches!(links[0].finding, Finding::Unchecked(..))
        };
        let mut links: Vec<Link> = Vec::with_capacity(checked.len());
        for right in checked.start + 1..checked.end {
            links.push(compare(right - 1, right, Effort::Convict));
            if is_mere_algebra(&links) {
                return;
            }
        }
        doubt_unconfirmed(&mut links);
        links.iter_mut().for_each(|link| self.certify(&link.frame, &mut link.finding));
        let blamed = assign_blame(&mut links, &chain.members, &compare);
        if is_mere_algebra(&links) {
            return;
        }
        for (at, recovers) in blamed {
            if let Finding::Wrong(failure) = &links[at].finding {
                let blame = Blame { link: &links[at], failure, run: checked.clone(), recovers };
                let mut diagnostic = self.diagnose(&blame);
                self.repair(&blame, &links, &mut diagnostic);
                findings.report.diagnostics.push(diagnostic);
            }
        }
        self.advise(&links, findings);
        let step = |left: usize, right: usize, kind, verdict, detail| Step {
            left: chain.members[left].span,
            right: chain.members[right].span,
            kind,
            verdict,
            detail,
            is_result: right + 1 == run.end,
        };
        findings.report.steps.extend(links.iter().map(|link| {
            let (verdict, detail) = match &link.finding {
                Finding::Verified(evidence, _) => (Verdict::Verified(*evidence), None),
                Finding::Wrong(failure) => (Verdict::Wrong(failure.evidence), None),
                Finding::Unchecked(reason, detail) => (Verdict::Unchecked(*reason), detail.clone()),
            };
            step(link.left, link.right, link.kind(), verdict, detail)
        }));
        let kind = links.last().map_or(StepKind::Algebra, Link::kind);
        findings.report.steps.extend(
            (checked.end..run.end).map(|right| {
                step(right - 1, right, kind, Verdict::Unchecked(Reason::TooLarge), None)
            }),
        );
    }
}

impl Link<'_> {
    pub fn kind(&self) -> StepKind {
        let attempt = match &self.finding {
            Finding::Verified(_, attempt) => Some(&**attempt),
            Finding::Wrong(failure) => Some(&failure.attempt),
            Finding::Unchecked(..) => None,
        };
        match attempt.filter(|_| self.frame.mode == Mode::Named) {
            Some(attempt) if attempt.any(rewrite::is_indefinite) => StepKind::Antiderivative,
            _ => self.frame.kind,
        }
    }
}

/// A definition that is not firm convicts only if a step that it alone explains bears it out.
fn doubt_unconfirmed(links: &mut [Link]) {
    let calls = |link: &Link, at: usize| {
        link.frame
            .chain
            .expr(&link.frame.chain.members[at])
            .is_some_and(|expr| expr.any(&|node| matches!(node, Expr::Call { .. })))
    };
    let telling = links.iter().filter(|link| !(calls(link, link.left) && calls(link, link.right)));
    let sources = telling.filter_map(|link| {
        if let Finding::Verified(_, attempt) = &link.finding {
            Some(&attempt.sources)
        } else {
            None
        }
    });
    let confirmed: Vec<_> = sources.flatten().filter_map(|source| source.span).collect();
    for link in links {
        if let Finding::Wrong(failure) = &link.finding
            && failure.attempt.sources.iter().any(|source| {
                !source.firm && source.span.is_none_or(|span| !confirmed.contains(&span))
            })
        {
            let is_definition = link.frame.chain.members[link.left].is_name();
            link.finding = Finding::unchecked(if is_definition {
                Reason::NotAClaim
            } else {
                failure.otherwise
            });
        }
    }
}

/// Bridges the members that cannot be compared, and returns each link at which a slip enters.
fn assign_blame<'a>(
    links: &mut [Link<'a>],
    members: &[Member],
    compare: &impl Fn(usize, usize, Effort) -> Link<'a>,
) -> Vec<(usize, bool)> {
    let mut blamed: Vec<(usize, bool)> = Vec::new();
    let start = links.first().map_or(0, |link| link.left);
    for at in 0..links.len() {
        let right = links[at].right;
        let open_slip = blamed.last().filter(|slip| !slip.1).map(|slip| slip.0);
        let earlier = || (start.max(right.saturating_sub(MAX_BRIDGE))..right - 1).rev();
        match &links[at].finding {
            Finding::Verified(..) | Finding::Unchecked(Reason::TooLarge, _) => {}
            Finding::Unchecked(reason, _) => {
                let is_explicit = |member: usize| {
                    links[at].frame.chain.expr(&members[member]).is_some()
                        && !members[member].is_name()
                        && !members[member].is_joined_by(Relation::Defines)
                };
                let is_exact = |left: usize| {
                    members[left + 1..right].iter().all(|member| {
                        member.link.is_some_and(|link| {
                            !link.doubtful && link.relation != Relation::Approximately
                        })
                    })
                };
                let is_gap = *reason != Reason::NotAClaim;
                let reach = earlier()
                    .filter(|left| is_explicit(right) && is_explicit(*left))
                    .take(if *reason == Reason::Abstract { 2 } else { MAX_BRIDGE });
                let bridge =
                    reach.map(|left| compare(left, right, Effort::Convict)).find(|bridge| {
                        match &bridge.finding {
                            Finding::Verified(..) => true,
                            Finding::Wrong(failure) => {
                                failure.is_firm()
                                    && is_gap
                                    && is_exact(bridge.left)
                                    && open_slip.is_none()
                                    && links[bridge.left - start..at].iter().all(|link| {
                                        !matches!(
                                            link.finding,
                                            Finding::Unchecked(Reason::NotAClaim, _)
                                        )
                                    })
                            }
                            Finding::Unchecked(..) => false,
                        }
                    });
                if let Some(bridge) = bridge {
                    if !bridge.finding.is_verified() {
                        blamed.push((at, false));
                    } else if let Some(slip) =
                        blamed.last_mut().filter(|slip| bridge.left <= links[slip.0].left)
                    {
                        slip.1 = true;
                    }
                    links[at] = bridge;
                }
            }
            Finding::Wrong(_) => {
                let open = blamed
                    .iter()
                    .rposition(|slip| slip.1)
                    .map_or(0, |closed| closed + 1)
                    .max(blamed.len().saturating_sub(MAX_BRIDGE));
                let recovery = (open..blamed.len())
                    .map(|slip| (slip, compare(links[blamed[slip].0].left, right, Effort::Acquit)))
                    .find(|(_, link)| link.finding.is_verified());
                let previous_is_open =
                    at > 0 && matches!(links[at - 1].finding, Finding::Unchecked(..));
                if let Some((first, recovery)) = recovery {
                    blamed[first..].iter_mut().for_each(|slip| slip.1 = true);
                    links[at] = recovery;
                } else if let Some(bridge) = earlier()
                    .filter(|_| previous_is_open)
                    .map(|left| compare(left, right, Effort::Acquit))
                    .find(|link| link.finding.is_verified())
                {
                    // This member is right, so the slip is in the one before, which only it could expose.
                    let reversed = compare(right, right - 1, Effort::Convict);
                    links[at] = bridge;
                    if matches!(&reversed.finding, Finding::Wrong(failure) if failure.is_firm()) {
                        links[at - 1] = reversed;
                        blamed.push((at - 1, true));
                    }
                } else {
                    blamed.push((at, false));
                }
            }
        }
    }
    blamed
}
