// `npm run results`: writes the pages of results/ from results/records/.
import { writeAtomically } from '../../harness/files.ts';
import { resultPages } from './pages.ts';

for (const [path, text] of await resultPages()) writeAtomically(path, text);
