import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import { call, link } from '../../bench/call.ts';
import { notifyError } from '../../shell/notices.ts';
import { itemsOf, type Schema, variantFor, variantsOf } from './schema.ts';

/** The reader's own schema, so that the forms have every key that it has. */
export const useSchema = defineStore('scenario-schema', () => {
  const root = shallowRef<Schema | null>(null);
  const load = async (): Promise<unknown> => (root.value ??= await call('scenarios.schema', {}));
  watch(link, (state) => state === 'online' && load().catch(notifyError), { immediate: true });

  const linkSchema = computed(() => itemsOf(root.value?.properties?.links ?? {}));
  const channelFor = (channel: unknown): Schema =>
    variantFor(variantsOf(linkSchema.value.properties?.channel ?? {}) ?? [{}], channel) ?? {};
  const environments = computed(
    () => (channelFor({ model: 'geometric' }).properties?.environment.enum ?? []) as string[],
  );

  return { root, link: linkSchema, channelFor, environments };
});
