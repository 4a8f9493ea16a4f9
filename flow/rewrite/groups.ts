/** Disjoint sets. An item that was never joined is a group of its own. */
export class Groups<Item> {
  private readonly leaders = new Map<Item, Item>();

  leaderOf(item: Item): Item {
    let leader = item;
    while (this.leaders.has(leader)) leader = this.leaders.get(leader)!;
    for (let member = item; member !== leader;) {
      const next = this.leaders.get(member)!;
      this.leaders.set(member, leader);
      member = next;
    }
    return leader;
  }

  join(a: Item, b: Item): void {
    const [first, second] = [this.leaderOf(a), this.leaderOf(b)];
    if (first !== second) this.leaders.set(first, second);
  }
}
