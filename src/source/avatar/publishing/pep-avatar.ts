import type { XmppError } from '../../../error.js';
import { dataItemIn, lastItemRequest, readMetadataHash } from '../../../protocol/avatar/pep.js';
import {
  configurationRequest,
  dataItem,
  metadataItem,
  publishRequest,
  purgeRequest,
  readAccessModel,
  type SquareImage,
} from '../../../protocol/avatar/pep-publish.js';
import { AVATAR_DATA, AVATAR_METADATA } from '../../../protocol/core/namespaces.js';
import { isRefusal, isUnsupported, unlessRefused } from '../../../protocol/core/stanza.js';
import { attr, type Element } from '../../../xml/element.js';
import type { Connection } from '../../core/requests/connection.js';

type Account = Pick<Connection, 'request'>;

/** The user's two XEP-0084 nodes, as they were just read. */
export class PepAvatar {
  /** The picture that the metadata names: `''` for none, undefined for one with no SHA-1. */
  readonly hash: string | undefined;

  readonly #account: Account;
  readonly #data: Element | undefined;
  /** The access model of each node. It is undefined if the node does not exist, or does not say. */
  readonly #models: Record<string, string | undefined>;
  /** A new node is `open`, like a vCard, unless the user has restricted the other node. */
  readonly #newNodeModel: string;

  /** `converts` says whether the server copies pictures between PEP and the vCard. */
  static async read(account: Account, converts: boolean): Promise<PepAvatar> {
    const requests = [
      lastItemRequest(AVATAR_METADATA),
      lastItemRequest(AVATAR_DATA),
      configurationRequest(AVATAR_METADATA),
      configurationRequest(AVATAR_DATA),
    ];
    const replies = await Promise.all(requests.map((iq) => unlessRefused(account.request(iq))));
    return new PepAvatar(account, converts, replies);
  }

  private constructor(account: Account, converts: boolean, replies: (Element | undefined)[]) {
    const [metadata, data, metadataNode, dataNode] = replies;
    this.#account = account;
    this.hash = metadata ? readMetadataHash(metadata) : '';
    this.#data = dataItemIn(data);
    this.#models = {
      [AVATAR_METADATA]: readAccessModel(metadataNode),
      [AVATAR_DATA]: readAccessModel(dataNode),
    };
    // ejabberd makes an empty `presence` node by itself, for a vCard with no picture.
    const isServerDefault = (model: string) => converts && model === 'presence' && this.hash === '';
    const restricts = (model?: string) => model && model !== 'open' && !isServerDefault(model);
    this.#newNodeModel = Object.values(this.#models).find(restricts) ?? 'open';
  }

  /** The id of the newest item in the data node. */
  get dataId(): string | undefined {
    return attr(this.#data, 'id');
  }

  /** Whether the user has restricted who may see their picture. */
  get isRestricted(): boolean {
    return this.#newNodeModel !== 'open';
  }

  /** Null removes the picture. `hasPicture` says whether others can see one now. */
  async write(image: SquareImage | null, hasPicture: boolean) {
    if (!image) return this.#remove(hasPicture);
    const data = dataItem(image);
    if (this.dataId !== attr(data, 'id')) await this.#publish(AVATAR_DATA, data);
    try {
      await this.#publish(AVATAR_METADATA, metadataItem(image));
    } catch (error) {
      // The data node holds one item, so the picture that is still announced has lost its bytes.
      if (isRefusal(error) && this.#data) await this.#publish(AVATAR_DATA, this.#data);
      throw error;
    }
  }

  async #remove(hasPicture: boolean) {
    if (hasPicture) await this.#publish(AVATAR_METADATA, metadataItem(null));
    // Without a purge, whoever knows the hash could still fetch the bytes.
    if (this.#data) await this.#account.request(purgeRequest(AVATAR_DATA));
  }

  /** Who may read a node that exists is the user's choice, and is never set here. */
  async #publish(node: string, item: Element) {
    const model = this.#models[node] ? undefined : this.#newNodeModel;
    try {
      await this.#account.request(publishRequest(node, item, model));
    } catch (error) {
      // The node exists after all, or the server takes no options.
      const isOptionAtFault = (error as XmppError).condition === 'conflict' || isUnsupported(error);
      if (!model || !isOptionAtFault) throw error;
      await this.#account.request(publishRequest(node, item));
    }
  }
}
