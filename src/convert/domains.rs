//! Domains as constraints: a sink that rewrites declarations on their way to the fact writer.

use crate::DiagnosticKind;
use crate::check::{ArrayLength, Membership, Verdict};
use crate::facts::{Converter, Progress};
use crate::fault::{Fault, Step};
use crate::parse::{Atom, AtomBuf, BaseType, Domain, Event, Held, Kind, Piece, Sink, Type, Wants};

pub(super) struct DomainsAsConstraints<'a, 'w> {
    next: &'a mut dyn Converter<'w>,
    name: AtomBuf,
    /// Present inside a declaration.
    length: Option<ArrayLength>,
    /// Present inside a declaration that has a domain.
    restricted: Option<Restricted>,
}

struct Restricted {
    plain: Type<'static>,
    domain: OwnedDomain,
    phase: Phase,
}

enum OwnedDomain {
    Range(AtomBuf, AtomBuf),
    Set(Held),
}

enum Phase {
    /// Until a value shows or not, the type is undecided, and all that follows it must wait.
    Undecided(Vec<Waiting>),
    Value(Box<Value>),
}

enum Waiting {
    Annotation,
    Piece(Piece<AtomBuf>),
    OutputVar,
    OutputArray(Held, u64),
}

struct Value {
    membership: Membership,
    /// The pieces of the element being read.
    element: Vec<Piece<AtomBuf>>,
    /// What needs a constraint: a position and the element there, or the whole value.
    unproven: Vec<(Option<u64>, Vec<Piece<AtomBuf>>)>,
}

/// What waits is placed `at` the declared name, since its own place may be gone when it is written.
fn owned(piece: Piece<Atom<'_>>, at: u64) -> Piece<AtomBuf> {
    piece.map(|&atom| Atom { at, ..atom }.to_owned())
}

impl<'a, 'w> DomainsAsConstraints<'a, 'w> {
    pub fn new(next: &'a mut dyn Converter<'w>) -> Self {
        Self { next, name: AtomBuf::default(), length: None, restricted: None }
    }

    fn declaration(&mut self, declared: &Type<'_>, name: Atom<'_>) -> Step {
        self.name.copy_from(name);
        self.length = Some(ArrayLength::new(declared.shape));
        let domain = match declared.domain {
            Domain::Any => return self.next.event(Event::Declaration(declared, name)),
            Domain::Range(low, high) => OwnedDomain::Range(low.to_owned(), high.to_owned()),
            Domain::Set(members) => OwnedDomain::Set(members.clone()),
        };
        self.restricted = Some(Restricted {
            plain: declared.without_domain(),
            domain,
            phase: Phase::Undecided(Vec::new()),
        });
        Ok(())
    }
}

impl OwnedDomain {
    fn view(&self) -> Domain<'_> {
        match self {
            Self::Range(low, high) => Domain::Range(low.view(), high.view()),
            Self::Set(members) => Domain::Set(members),
        }
    }
}

impl Restricted {
    fn event(&mut self, next: &mut dyn Sink, name: Atom<'_>, event: Event<'_>) -> Step {
        let full = Type { domain: self.domain.view(), ..self.plain };
        match (&mut self.phase, event) {
            (Phase::Undecided(waiting), Event::Assign | Event::End(_)) => {
                let has_value = matches!(event, Event::Assign);
                next.event(Event::Declaration(if has_value { &self.plain } else { &full }, name))?;
                waiting.iter().try_for_each(|waiting| next.event(waiting.view()))?;
                if let Some(membership) = has_value.then(|| Membership::new(&full, name)).flatten()
                {
                    self.phase = Phase::Value(Box::new(Value {
                        membership,
                        element: Vec::new(),
                        unproven: Vec::new(),
                    }));
                }
                next.event(event)
            }
            (Phase::Undecided(waiting), _) => {
                waiting.extend(Waiting::of(event, name.at));
                Ok(())
            }
            (Phase::Value(value), Event::Value(piece)) => {
                value.piece(piece, self.plain.is_var, name.at)?;
                next.event(event)
            }
            (Phase::Value(value), Event::End(_)) => {
                next.event(event)?;
                let enforcer = Enforcer { declared: &full, name, end: event };
                value
                    .unproven
                    .iter()
                    .try_for_each(|(position, element)| enforcer.enforce(next, *position, element))
            }
            (Phase::Value(_), _) => next.event(event),
        }
    }

    fn offsets(&self, offsets: &mut Vec<u64>) {
        match &self.domain {
            OwnedDomain::Range(low, high) => offsets.extend([low.at, high.at]),
            OwnedDomain::Set(members) => offsets.extend(members.offsets()),
        }
        if let Phase::Value(value) = &self.phase {
            offsets.push(value.membership.offset());
        }
    }
}

impl Waiting {
    fn of(event: Event<'_>, at: u64) -> Option<Self> {
        match event {
            Event::Annotation => Some(Self::Annotation),
            Event::Value(piece) => Some(Self::Piece(owned(piece, at))),
            Event::OutputVar => Some(Self::OutputVar),
            Event::OutputArray { axes, .. } => Some(Self::OutputArray(axes.placed_at(at), at)),
            _ => None,
        }
    }

    fn view(&self) -> Event<'_> {
        match self {
            Self::Annotation => Event::Annotation,
            Self::Piece(piece) => Event::Value(piece.map(AtomBuf::view)),
            Self::OutputVar => Event::OutputVar,
            Self::OutputArray(axes, at) => Event::OutputArray { axes, at: *at },
        }
    }
}

impl Value {
    fn piece(&mut self, piece: Piece<Atom<'_>>, is_var: bool, at: u64) -> Step {
        let Some((position, verdict)) = self.membership.piece(piece) else {
            if matches!(piece, Piece::SetOpen(_) | Piece::Member(_)) {
                self.element.push(owned(piece, at));
            }
            return Ok(());
        };
        match verdict {
            Verdict::Inside => self.element.clear(),
            Verdict::Outside(fault) if !is_var => return fault.stop(),
            Verdict::Outside(_) | Verdict::Unknown => {
                self.element.reserve_exact(1);
                self.element.push(owned(piece, at));
                self.unproven.push((position, std::mem::take(&mut self.element)));
            }
        }
        Ok(())
    }
}

/// Writes the constraints that stand for one declaration's domain.
struct Enforcer<'a> {
    declared: &'a Type<'a>,
    name: Atom<'a>,
    end: Event<'a>,
}

impl Enforcer<'_> {
    fn enforce(
        &self,
        next: &mut dyn Sink,
        position: Option<u64>,
        element: &[Piece<AtomBuf>],
    ) -> Step {
        let name = self.name;
        if position.is_some() {
            return self.constraint(
                next,
                position,
                element.iter().map(|piece| piece.map(AtomBuf::view)),
            );
        }
        if !self.declared.shape.is_array() {
            return self.constraint(next, None, [Piece::Atom(name)]);
        }
        // The array's value is a name, so its elements can only be reached by access.
        let Some(length) = self.declared.shape.length() else {
            let message = format!(
                "the domain of `{name}` cannot become constraints: its length is not known"
            );
            return Fault::new(DiagnosticKind::Unsupported, name.at, message)
                .help("declare it with an index set 1..n")
                .stop();
        };
        (0..length).try_for_each(|position| {
            let element = Atom { kind: Kind::Access(position as i64 + 1), ..name };
            self.constraint(next, Some(position), [Piece::Atom(element)])?;
            // No input is read here, so nothing else would notice that the output has closed.
            if position % 4096 == 4095 { next.pause() } else { Ok(()) }
        })
    }

    fn constraint<'p>(
        &self,
        next: &mut dyn Sink,
        position: Option<u64>,
        subject: impl IntoIterator<Item = Piece<Atom<'p>>>,
    ) -> Step {
        let Type { base, is_set, domain, .. } = *self.declared;
        let is_float = base == BaseType::Float && !is_set;
        let name = match domain {
            Domain::Range(..) if is_float => "float_in",
            _ if is_float => "float_dom",
            _ if is_set => "set_subset",
            _ => "set_in",
        };
        next.event(Event::DomainConstraint { name, owner: self.name, position })?;
        let mut put = |piece: Piece<Atom<'_>>| next.event(Event::Value(piece));
        subject.into_iter().try_for_each(&mut put)?;
        match domain {
            Domain::Range(low, high) if is_float => {
                [low, high].map(Piece::Atom).into_iter().try_for_each(put)?
            }
            Domain::Range(low, high) => put(Piece::Range(low, high))?,
            // `float_dom` takes the bounds of each range in turn.
            _ if is_float => {
                put(Piece::ArrayOpen(self.name.at))?;
                domain.try_for_each(|member| {
                    <[_; 2]>::from(member.bounds())
                        .map(Piece::Atom)
                        .into_iter()
                        .try_for_each(&mut put)
                })?;
                put(Piece::ArrayClose)?;
            }
            _ => {
                put(Piece::SetOpen(self.name.at))?;
                domain.try_for_each(|member| put(Piece::Member(member)))?;
                put(Piece::SetClose)?;
            }
        }
        next.event(self.end)
    }
}

impl Sink for DomainsAsConstraints<'_, '_> {
    fn wants(&self) -> Wants {
        self.next.wants()
    }

    fn event(&mut self, event: Event<'_>) -> Step {
        if let Some(length) = &mut self.length {
            length.observe(event);
        }
        match event {
            Event::Declaration(declared, name) => return self.declaration(declared, name),
            Event::WrongLength(length) => return length.fault().stop(),
            Event::End(_) => {
                if let Some(misfit) =
                    self.length.take().and_then(|length| length.output_misfit(self.name.view()))
                {
                    return misfit.stop();
                }
            }
            _ => {}
        }
        let Some(restricted) = &mut self.restricted else { return self.next.event(event) };
        restricted.event(self.next, self.name.view(), event)?;
        if let Event::End(_) = event {
            self.restricted = None;
        }
        Ok(())
    }

    fn pause(&mut self) -> Step {
        self.next.pause()
    }

    fn remembered_offsets(&self, offsets: &mut Vec<u64>) {
        self.next.remembered_offsets(offsets);
        offsets.push(self.name.at);
        offsets.extend(self.length.iter().flat_map(ArrayLength::offsets));
        if let Some(restricted) = &self.restricted {
            restricted.offsets(offsets);
        }
    }
}

impl<'w> Converter<'w> for DomainsAsConstraints<'_, 'w> {
    fn progress(&mut self) -> &mut Progress<'w> {
        self.next.progress()
    }
}
