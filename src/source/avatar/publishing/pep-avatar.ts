import type { XmppError } from '../../../error.js';
import { dataItemIn, lastItemRequest, readMetadataHash } from '../../../protocol/avatar/pep.js';
import {
  configurationRequest,
  dataItem,
  metadataItem,
  publishRequest,
  purgeRequest,
  readAccessModel,
} from '../../../protocol/avatar/pep-publish.js';
import { AVATAR_DATA, AVATAR_METADATA } from '../../../protocol/core/namespaces.js';
import { isRefusal, isUnsupported, unlessRefused } from '../../../protocol/core/stanza.js';
import { attr, type Element } from '../../../xml/element.js';
import type { FittedPhoto } from './fit-photo.js';

interface Account {
  request(iq: Element): Promise<Element>;
}

/** The access model of each node. It is undefined if the node does not exist, or does not say. */
type AccessModels = Record<string, string | undefined>;

/** The user's two XEP-0084 nodes, as they were just read. */
export class PepAvatar {
  /** The picture that the metadata names: `''` for none, undefined for one with no SHA-1. */
  readonly hash: string | undefined;

  readonly #account: Account;
  readonly #data: Element | undefined;
  readonly #models: AccessModels;
  /** A new node is `open`, like a vCard, unless the user has restricted the other node. */
  readonly #newNodeModel: string;

  static async read(account: Account, { converts }: { converts: boolean }): Promise<PepAvatar> {
    const ask = (iq: Element) => unlessRefused(account.request(iq));
    const [metadata, data, metadataNode, dataNode] = await Promise.all([
      ask(lastItemRequest(AVATAR_METADATA)),
      ask(lastItemRequest(AVATAR_DATA)),
      ask(configurationRequest(AVATAR_METADATA)),
      ask(configurationRequest(AVATAR_DATA)),
    ]);
    const hash = metadata ? readMetadataHash(metadata) : '';
    const models = {
      [AVATAR_METADATA]: readAccessModel(metadataNode),
      [AVATAR_DATA]: readAccessModel(dataNode),
    };
    // ejabberd makes an empty `presence` node by itself, for a vCard with no picture.
    const isServerDefault = (model: string) => converts && model === 'presence' && hash === '';
    const chosen = Object.values(models).find(
      (model) => model && model !== 'open' && !isServerDefault(model),
    );
    return new PepAvatar(account, hash, dataItemIn(data), models, chosen ?? 'open');
  }

  private constructor(
    account: Account,
    hash: string | undefined,
    data: Element | undefined,
    models: AccessModels,
    newNodeModel: string,
  ) {
    this.#account = account;
    this.hash = hash;
    this.#data = data;
    this.#models = models;
    this.#newNodeModel = newNodeModel;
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
  async write(image: FittedPhoto | null, hasPicture: boolean) {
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
