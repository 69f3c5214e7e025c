import { css } from 'lit';

// The host has no position and sets no property, since either is slow in a list of thousands.
export const styles = css`
  :host {
    display: inline-block;
    flex: none;
    width: var(--xmpp-avatar-size, 2.5rem);
    height: var(--xmpp-avatar-size, 2.5rem);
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
  span {
    display: grid;
    place-items: center;
    width: 100%;
    height: 100%;
    overflow: hidden;
    border-radius: inherit;
    object-fit: cover;
  }
  span {
    grid-template: 100% / 100%;
  }
  .fallback {
    container-type: size;
  }
  slot {
    border-radius: inherit;
  }
  [part='initials'] {
    background: var(--xmpp-avatar-color, var(--_color));
    color: #fff;
    font-size: 40cqmin;
    font-weight: 600;
    line-height: 1;
    white-space: nowrap;
    user-select: none;
  }
  [name='badge'] {
    display: flex;
    position: relative;
    align-items: end;
    justify-content: end;
    height: 0;
  }
  @media (forced-colors: active) {
    .fallback {
      outline: 1px solid;
      outline-offset: -1px;
    }
  }
`;
