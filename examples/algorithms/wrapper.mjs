// A wrapper around a program in another language, which reads and prints JSON.
import { execFileSync } from 'node:child_process';

export default {
  name: 'binary-in-python',
  solve({ matrix, seed }) {
    const input = JSON.stringify({ matrix: matrix.map((row) => row.map(String)), seed });
    return JSON.parse(execFileSync('python3', ['./binary.py'], { input }));
  },
};
