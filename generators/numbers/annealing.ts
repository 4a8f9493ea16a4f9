/** The Metropolis rule of simulated annealing; `chance` is uniform in [0, 1). */
export function accepts(increase: number, temperature: number, chance: number): boolean {
  return increase <= 0 || chance < Math.exp(-increase / temperature);
}
