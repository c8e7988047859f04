import { LitElement } from 'lit';
import { property } from 'lit/decorators.js';
import type { Me } from '../../schema/api/people.ts';
import type { Outbox } from '../outbox/outbox.ts';

/** Renders into the page itself, so that one stylesheet, labels and text selection work across elements. */
export class PageElement extends LitElement {
  private connection = new AbortController();

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.connection = new AbortController();
    this.listen(window, 'pb-language', () => this.requestUpdate());
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.connection.abort();
  }

  /** For as long as the element is on the page. */
  protected listen<E extends Event>(target: EventTarget, type: string, listener: (event: E) => void): void {
    target.addEventListener(type, listener as EventListener, {
      signal: this.connection.signal,
      capture: type === 'scroll',
    });
  }

  protected emit<Detail>(type: `pb-${string}`, detail?: Detail): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true }));
  }
}

/** What the shell shows at an address. */
export class Screen extends PageElement {
  @property({ attribute: false }) me!: Me;
  @property({ attribute: false }) outbox!: Outbox;
}
