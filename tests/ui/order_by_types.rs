// Only the types tell that each of these rules changes something.
#![deny(deprecated)]

use sdt_runtime::sdt;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

struct Names(u32, Option<Box<dyn Fn()>>);

impl Names {
    fn get(&mut self) -> u32 {
        self.0 += 1;
        self.0
    }

    fn expect(&mut self) -> Result<(), String> {
        self.0 += 1;
        self.1.iter().for_each(|observer| observer());
        Ok(())
    }
}

struct Context(Inner, AtomicU32, Mutex<u32>);
struct Inner((Cell<u32>,));

impl Context {
    fn len(&self) -> u32 {
        fresh(&self.0.0.0)
    }
}

fn fresh(counter: &Cell<u32>) -> u32 {
    counter.replace(counter.get() + 1)
}

fn drain(numbers: impl Iterator<Item = u32>) -> u32 {
    numbers.sum()
}

type Numbers<'a> = &'a mut std::ops::Range<u32>;

sdt! {
    grammar Order(names: &mut Names, cx: &Context, numbers: Numbers<'_>);
    pub Method(syn o: u32) -> B where { Method.o = names.get(); B.i = names.get(); };
    pub Reader(syn o: u32) -> B where { Reader.o = names.0; B.i = names.get(); };
    pub Tried -> B where { names.expect()?; B.i = names.0; };
    pub Let(syn o: u32) -> B where { let mut own: Names = Names(0, None); Let.o = own.get(); B.i = own.get(); };
    pub Deep(syn o: u32) -> B where { Deep.o = cx.len(); B.i = cx.len(); };
    pub Field(syn o: u32) -> B where { Field.o = fresh(&cx.0.0.0); B.i = cx.0.0.0.get(); };
    pub Local(syn o: u32) -> B where { let c: Cell<u32> = Cell::new(0); Local.o = c.replace(5); B.i = c.get(); };
    pub Atomic(syn o: u32) -> B where { Atomic.o = cx.1.fetch_add(1, Relaxed); B.i = cx.1.load(Relaxed); };
    pub Lock(syn o: u32) -> B where { Lock.o = std::mem::take(&mut *cx.2.lock().unwrap()); B.i = *cx.2.lock().unwrap(); };
    pub Alias(inh c: Rc<RefCell<u32>>, syn o: u32) -> B where { let c = Alias.c.clone(); Alias.o = c.replace(1); B.i = *Alias.c.borrow(); };
    pub Moved(syn o: u32) -> B where { Moved.o = drain(numbers.by_ref()); B.i = numbers.start; };
    pub Heir(syn o: u32) -> C where { C.names = Names(0, None); Heir.o = C.names.get(); };
    pub Cloned(inh c: Rc<RefCell<u32>>, syn o: u32) -> B where { Cloned.o = Cloned.c.clone().take(); B.i = *Cloned.c.borrow(); };
    pub Copied(inh c: Rc<RefCell<u32>>, syn o: u32) -> D where { Copied.o = Copied.c.replace(1); D.c = Copied.c; };
    B(inh i: u32) -> "b";
    D(inh c: Rc<RefCell<u32>>) -> "d";
    C(inh names: Names) -> "c";
}

sdt! {
    grammar Guarded(cx: &Context);
    evaluate tree;
    token Id = r"[a-z]+" if { cx.0.0.0.get() == 0 };
    pub S(syn o: u32) -> Id Id => { cx.len() };
}

struct Point {
    val: u32,
}

sdt! {
    grammar Label;
    token N(val: u32) = "1" { N.val = 1; };
    pub S(syn o: u32) -> p:N => { let p = Point { val: p.val * 10 }; p.val };
}

struct Scope<'a>(&'a mut Names);

impl Drop for Scope<'_> {
    fn drop(&mut self) {
        self.0.0 -= 1;
    }
}

fn open(count: &RefCell<u32>) -> std::cell::RefMut<'_, u32> {
    count.borrow_mut()
}

sdt! {
    grammar Dropped(names: &mut Names, count: &RefCell<u32>);
    pub S -> "{" { let _scope = Scope(names); } "}" | "(" { let _scope = Some(Scope(names)); } ")" | "[" { let _open = open(count); } "]";
}

fn main() {}
