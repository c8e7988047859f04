import { html } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import type { Progress } from '../../schema/api/people.ts';
import type { Deepening, Layer, PoolSettings, Steered } from '../../schema/api/pool.ts';
import { describeLayer, explainDepth, shortPercent } from '../../schema/view/deepening.ts';
import { api } from '../shared/api.ts';
import { bitByBit } from '../shared/bit-by-bit.ts';
import { PageElement } from '../shared/element.ts';
import { Action, warningList } from '../shared/tasks.ts';

/** Yields fall steeply, so a plain scale would flatten those that decide. */
const heightOf = (share: number) => `${100 * Math.sqrt(share)}%`;

function bar(layer: Layer, index: number, layers: readonly Layer[], minYield: number) {
  const share = layer.relevant / (layer.works || 1);
  const words = `Ranks ${(layers[index - 1]?.depth ?? 0) + 1} to ${layer.depth}: ${describeLayer(layer)}`;
  const tone = layer.graded < layer.works ? 'open' : layer.works > 0 && share < minYield ? 'dry' : '';
  return html`
    <li class=${tone} title=${words}>
      <span class="plot" role="img" aria-label=${words}><i .style=${`height: ${heightOf(share)}`}></i></span>
      <span aria-hidden="true">${layer.depth}</span>
    </li>
  `;
}

/** Each topic's yield by depth, and the organizer's say in it. Fires `pb-steered` after a change. */
@customElement('pb-yields')
export class YieldPanel extends PageElement {
  @property({ attribute: false }) topics!: Progress['topics'];
  @property({ attribute: false }) pool!: PoolSettings;
  private readonly steering = new Action(this);
  private warnings: Steered['warnings'] = [];

  private steer(verb: 'deepen' | 'stop', topic: string): void {
    if (this.steering.busy) return;
    void this.steering.run(async () => {
      this.warnings = [];
      const { topics, warnings } = await api(`POST /api/topics/${verb}`, { topics: [topic] });
      this.warnings = warnings;
      this.emit('pb-steered', topic);
      return `Topic ${topic} ${verb === 'stop' ? 'stays' : 'is now'} at depth ${topics[0]?.depth}. History can undo this.`;
    });
  }

  private row(topic: string, deepening: Deepening) {
    const { depth, state, layers } = deepening;
    const minYield = this.pool.minYield!;
    const isDeepest = depth >= this.pool.depth;
    // The second click of a double one would queue a second layer.
    const deepen = ({ detail: clicks }: MouseEvent) => clicks <= 1 && this.steer('deepen', topic);
    const stop = () => this.steer('stop', topic);
    return html`
      <tr>
        <th scope="row">${topic}</th>
        <td class="number">${depth}</td>
        <td>
          <ol class="yields" .style=${`--least: ${heightOf(minYield)}`}>
            ${layers.map((layer, index) => bar(layer, index, layers, minYield))}
          </ol>
        </td>
        <td class="wraps">${explainDepth(deepening)}</td>
        <td>
          <button aria-label="Deepen topic ${topic}" ?disabled=${isDeepest} @click=${deepen}>Deepen</button>
          <button aria-label="Stop topic ${topic}" ?disabled=${isDeepest || state === 'stopped'} @click=${stop}>
            Stop
          </button>
        </td>
      </tr>
    `;
  }

  override render() {
    const topics = this.topics.filter(({ deepening }) => deepening);
    return html`
      <section class="card stack">
        <h2>Yield by depth</h2>
        <p class="hint">
          A bar is the share of a layer's works that is relevant, on a square-root scale. A topic goes deeper while its
          last layer reaches the line, at ${shortPercent(this.pool.minYield!)}. A pale bar is still being judged.
        </p>
        <div class="scroller" tabindex="0" role="group" aria-label="Yield by depth">
          <table>
            <thead>
              <tr>
                <th>Topic</th>
                <th class="number">Depth</th>
                <th>Yield</th>
                <th>Why</th>
                <th>By hand</th>
              </tr>
            </thead>
            <tbody>
              ${bitByBit(topics, ({ topic, deepening }) => this.row(topic, deepening!))}
            </tbody>
          </table>
        </div>
        ${this.steering.render()} ${warningList(this.warnings)}
      </section>
    `;
  }
}
