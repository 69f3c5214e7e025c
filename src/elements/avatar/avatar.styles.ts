import { css } from '@lit/reactive-element';

export const styles = css`
  :host {
    --_size: var(--xmpp-avatar-size, 2.5rem);
    display: inline-block;
    position: relative;
    flex: none;
    width: var(--_size);
    height: var(--_size);
    border-radius: 50%;
    vertical-align: middle;
  }
  :host([shape='rounded']) {
    border-radius: 22%;
  }
  :host([shape='square']) {
    border-radius: 0;
  }
  :host([hidden]) {
    display: none;
  }
  img,
  .fallback,
  [part='initials'] {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    border-radius: inherit;
  }
  img {
    object-fit: cover;
  }
  .fallback,
  [part='initials'] {
    display: grid;
    place-content: center;
    overflow: hidden;
  }
  slot {
    border-radius: inherit;
  }
  [part='initials'] {
    background: var(--xmpp-avatar-color, var(--_color));
    color: #fff;
    font-size: calc(var(--_size) * 0.4);
    font-weight: 600;
    line-height: 1;
    white-space: nowrap;
    user-select: none;
  }
  [name='badge'] {
    display: flex;
    position: absolute;
    inset-block-end: 0;
    inset-inline-end: 0;
  }
  @media (forced-colors: active) {
    .fallback {
      outline: 1px solid;
      outline-offset: -1px;
    }
  }
`;
