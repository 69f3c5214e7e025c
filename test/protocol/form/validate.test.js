import { expect } from 'chai';
import fc from 'fast-check';
import { readField } from '../../../src/protocol/form/field.js';
import { patternMatcher } from '../../../src/protocol/form/posix-regex.js';
import { readStanza } from '../../../src/xml/read-stanza.js';
import { validate } from '../../../src/protocol/form/validate.js';
import { field, rule } from '../../helpers/forms.js';

const matchesPosix = (pattern, value) => patternMatcher()(pattern, value);

const problemOf = (content, value) =>
  validate(readField(readStanza(field('a', 'text-single', content))), [value])?.kind;

describe('validation', () => {
  const DATATYPES = [
    ['byte', ['-128', '+127'], ['128', '-129', '1.0']],
    ['short', ['32767'], ['32768']],
    ['int', ['-2147483648'], ['2147483648', '1e3', '0x1']],
    ['long', ['9223372036854775807'], ['9223372036854775808']],
    ['integer', ['9'.repeat(40)], ['one']],
    ['decimal', ['-1.50', '.5', '5.'], ['1,5', '1e3']],
    ['double', ['1.5E-3'], ['e3']],
    ['date', ['2032-02-29', '2031-01-01+02:00'], ['2031-02-29', '2031-13-01', '1/2/2031']],
    ['time', ['23:59:59', '01:02:03.123456Z', '01:02:03-05:00'], ['25:00:00', '9:00']],
    ['dateTime', ['2031-05-06T07:08:09-07:00'], ['2031-05-06', '2031-04-31T00:00:00Z']],
    ['language', ['de-CH'], ['de_CH']],
    ['anyURI', ['urn:a'], ['a b']],
    ['constructor', ['anything'], []],
  ];
  for (const [datatype, valid, invalid] of DATATYPES) {
    it(`XEP-0122 §3: checks xs:${datatype}`, () => {
      const passing = [...valid, ...invalid].filter((value) => !problemOf(rule(datatype), value));
      expect(passing).to.deep.equal(valid);
    });
  }

  it('XEP-0122 §3: compares a range by value, with its ends included', () => {
    const count = rule('int', `<range min='9' max='10'/>`);
    const found = ['8', '9', '10', '11'].map((value) => problemOf(count, value));
    expect(found).to.deep.equal(['min', undefined, undefined, 'max']);
    const deadline = rule('dateTime', `<range min='soon' max='2031-01-01T00:00:00Z'/>`);
    expect(problemOf(deadline, '2031-01-01T01:00:00+02:00')).to.equal(undefined);
    expect(problemOf(deadline, '2030-12-31T23:00:00-02:00')).to.equal('max');
  });
});

describe('POSIX patterns', () => {
  const PATTERNS = [
    ['[[:alpha:]]{2,3}[[:digit:]]?', 'éa1', 'a1'],
    ['^a|b$', 'b', 'ab'],
    ['[]a]+[^]]', ']a-', 'a]'],
    ['\\d{2}\\-[\\.x]\\p{Lu}', '12-.A', '12-yA'],
    ['([a-z]+\\.)+[a-z]+', 'a.long.name.with.many.parts', 'a.long.name.with.many.parts.'],
    ['.{2}', '😀😀', '😀'],
  ];
  for (const [pattern, valid, invalid] of PATTERNS) {
    it(`matches the whole value against ${pattern}`, () => {
      expect([valid, invalid].map((value) => matchesPosix(pattern, value))).to.deep.equal([
        true,
        false,
      ]);
    });
  }

  it('finishes on patterns that make RegExp backtrack without end', () => {
    for (const pattern of ['(a+)+b', '(a|aa)*b', `${'(a|a|a|a)'.repeat(60)}b`, '(.*){30}b'])
      expect(matchesPosix(pattern, 'a'.repeat(60)), pattern).to.equal(false);
  });

  it('leaves an invalid or endless pattern to the server', () => {
    for (const pattern of ['(a', 'a)', '[a', '*a', 'a\\', '(){999999999}a', 'a{2,1}', 'a(*b)'])
      expect(matchesPosix(pattern, 'b'), pattern).to.equal(true);
  });

  it('reads an escaped character beyond the BMP, and a class named "constructor"', () => {
    expect(matchesPosix('\\😀', '😀')).to.equal(true);
    expect(matchesPosix('\\😀', 'a')).to.equal(false);
    expect(matchesPosix('[[:constructor:]x', 'f')).to.equal(false);
  });

  const COSTLY = {
    'an empty loop': () => ['(){9999999}', 'a'],
    'many values': () => ['a*', 'a'.repeat(1000)],
    'many branches': () => [`(${'|'.repeat(900)})`, 'a'],
    'many positions': () => ['(.*)'.repeat(188), 'a'.repeat(88_000)],
    'long patterns': (n) => [`${n}`.padEnd(900, 'a'), ''],
    'Unicode classes': (n) => [`[[:graph:]]${n}`, ''],
  };
  for (const [name, make] of Object.entries(COSTLY)) {
    it(`runs out of budget on ${name}, and then accepts every value`, () => {
      const matches = patternMatcher();
      expect(matches('a', 'b')).to.equal(false);
      for (let n = 0; n < 500; n++) matches(...make(n));
      expect(matches('a', 'b')).to.equal(true);
    });
  }

  it('has budget enough for hundreds of ordinary values', () => {
    const matches = patternMatcher();
    const address = '[[:alnum:].]+@([[:alnum:]]+\\.)+[[:alpha:]]{2,}';
    for (let n = 0; n < 200; n++) matches(address, `user${n}@example.org`);
    expect(matches(address, 'nobody')).to.equal(false);
  });

  it('agrees with RegExp', () => {
    const count = fc.constantFrom('*', '+', '?', '{2}', '{1,2}', '{2,}', '');
    const { pattern } = fc.letrec((tie) => ({
      pattern: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom('a', 'b', '.', '[^a]', '^', '$', ''),
        fc.tuple(tie('pattern'), fc.constantFrom('', '|'), tie('pattern')).map((p) => p.join('')),
        fc.tuple(tie('pattern'), count).map(([inner, times]) => `(${inner})${times}`),
      ),
    }));
    const value = fc.string({ unit: fc.constantFrom('a', 'b'), maxLength: 5 });
    const agrees = (pattern, value) =>
      matchesPosix(pattern, value) === new RegExp(`^(${pattern})$`).test(value);
    fc.assert(fc.property(pattern, value, agrees), { seed: 122, numRuns: 2000 });
  });
});
