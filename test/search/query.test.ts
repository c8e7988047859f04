import { testCorpusContract } from '../support/corpus-contract.ts';

testCorpusContract((made, documents) => made.load('documents', documents), 2000);
