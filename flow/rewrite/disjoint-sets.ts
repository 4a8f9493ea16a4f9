/** Disjoint sets. An item that was never joined is a group of its own. */
export class DisjointSets<Item> {
  private readonly parents = new Map<Item, Item>();

  rootOf(item: Item): Item {
    let root = item;
    while (this.parents.has(root)) root = this.parents.get(root)!;
    for (let member = item; member !== root;) {
      const next = this.parents.get(member)!;
      this.parents.set(member, root);
      member = next;
    }
    return root;
  }

  join(a: Item, b: Item): void {
    const [first, second] = [this.rootOf(a), this.rootOf(b)];
    if (first !== second) this.parents.set(first, second);
  }
}
