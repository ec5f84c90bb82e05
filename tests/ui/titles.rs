use sdt_runtime::sdt;

sdt! {
    grammar Titles;
    #[name = "a blank"]
    skip " ";
    #[name(number)]
    token Num = r"[0-9]+";
    #[name = "one"]
    #[name = "two"]
    pub S -> Num;
}

fn main() {}
