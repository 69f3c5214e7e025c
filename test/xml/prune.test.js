import { expect } from 'chai';
import { prune } from '../../src/xml/prune.js';
import { readStanza } from '../../src/xml/read-stanza.js';

const XML = '<a><b>text<c><d/></c><c x="1"/>more</b><e/></a>';

describe('prune', () => {
  for (const [form, input] of Object.entries({ text: XML, 'a tree': readStanza(XML) })) {
    it(`drops the elements of ${form} that lie too deep, and keeps the text beside them`, () => {
      const pruned = (levels) => String(readStanza(prune(input, levels)));
      expect(pruned(2)).to.equal('<a><b>textmore</b><e/></a>');
      expect(pruned(4)).to.equal(XML);
    });
  }
});
