<script setup lang="ts">
import { computed, reactive, ref } from 'vue';
import {
  BAUD_RATES,
  MODEM_FORMATS,
  modemSchema,
  type ModemSetup,
  type SerialPortEntry,
  SPOKEN_FORMATS,
  type Transport,
} from '../../api/modems.ts';
import { call, messageOf } from '../bench/call.ts';
import { usePoll } from '../bench/poll.ts';
import ErrorNote from '../components/ErrorNote.vue';
import ModalDialog from '../components/ModalDialog.vue';

const PORTS_MS = 2000;
const KINDS: Record<Transport['kind'], string> = {
  serial: 'Serial port',
  udp: 'UDP: listen for datagrams',
  tcp: 'TCP: connect to the modem',
  file: 'File or named pipe',
  command: 'Command, such as tcpdump over ssh',
  software: 'Software modem on a pseudo-terminal (simulated)',
};

const props = defineProps<{ before?: ModemSetup; suggestedName: string; mayRunCommands: boolean }>();
const emit = defineEmits<{ saved: [name: string]; close: [] }>();
const { before } = props;
const form = reactive({
  ...{
    kind: 'serial' as Transport['kind'],
    path: '',
    baudRate: 115_200,
    host: '127.0.0.1',
    port: 7943,
    command: '',
    speaks: 'pcap',
  },
  ...(before?.transport as object),
  ...{
    name: before?.name ?? props.suggestedName,
    link: before?.link ?? '',
    role: before?.role ?? 'receiver',
  },
  ...{ start: before?.startCommands.join('\n') ?? '', stop: before?.stopCommands.join('\n') ?? '' },
});
const ports = ref<SerialPortEntry[]>([]);
const problem = ref<string | null>(null);
usePoll(PORTS_MS, async () => (ports.value = await call('modems.ports', {})));

const hasConsole = computed(() => ['serial', 'tcp', 'command'].includes(form.kind));
const isLocked = computed(() => !props.mayRunCommands && (form.kind === 'command' || form.kind === 'file'));

async function save(): Promise<void> {
  const { kind, path, baudRate, host, port, command, speaks, name, link, role } = form;
  const keys = {
    serial: { path, baudRate },
    udp: { host, port },
    tcp: { host, port },
    file: { path },
    command: { command },
    software: { speaks },
  };
  const lines = (text: string): string[] =>
    hasConsole.value ? text.split('\n').filter((line) => line.trim()) : [];
  const { data: setup, error } = modemSchema.safeParse({
    ...{
      ...before,
      name: name.trim(),
      link: link.trim() || undefined,
      role,
      transport: { kind, ...keys[kind] },
    },
    ...{ startCommands: lines(form.start), stopCommands: lines(form.stop) },
  });
  if (!setup)
    return void (problem.value = `${String(error.issues[0].path.at(-1))}: ${error.issues[0].message}`);
  problem.value = await call('modems.save', { setup, replaces: before?.name }).then(() => null, messageOf);
  if (!problem.value) emit('saved', setup.name);
}
</script>

<template>
  <ModalDialog
    :title="before ? `Edit ${before.name}` : 'Add a modem'"
    :width="560"
    @close="emit('close')"
    @submit="save"
  >
    <div class="pairs">
      <label class="field"><span>Name</span><input v-model="form.name" required maxlength="40" /></label>
      <label class="field">
        <span>Role</span>
        <select v-model="form.role">
          <option value="receiver">Receiver: its frames are logged</option>
          <option value="sender">Sender: only gets commands</option>
        </select>
      </label>
      <label class="field wide">
        <span>Connection</span>
        <select v-model="form.kind">
          <option v-for="(title, kind) in KINDS" :key="kind" :value="kind">{{ title }}</option>
        </select>
      </label>
      <template v-if="form.kind === 'serial'">
        <label class="field">
          <span>Port</span>
          <input
            v-model="form.path"
            list="modem-ports"
            required
            :placeholder="ports[0]?.path ?? 'None found; type its name'"
          />
        </label>
        <label class="field"
          ><span>Baud rate</span
          ><input v-model.number="form.baudRate" list="modem-rates" required inputmode="numeric"
        /></label>
        <datalist id="modem-ports">
          <option v-for="{ path, description } in ports" :key="path" :value="path">{{ description }}</option>
        </datalist>
        <datalist id="modem-rates"><option v-for="rate in BAUD_RATES" :key="rate" :value="rate" /></datalist>
      </template>
      <template v-else-if="form.kind === 'udp' || form.kind === 'tcp'">
        <label class="field">
          <span>{{ form.kind === 'udp' ? "This machine's address" : "The modem's address" }}</span>
          <input v-model="form.host" required />
        </label>
        <label class="field"
          ><span>Port</span><input v-model.number="form.port" required inputmode="numeric"
        /></label>
        <p v-if="form.kind === 'udp'" class="muted wide">
          127.0.0.1 hears only this machine. For a modem on the network, give the address of the interface
          that it is on.
        </p>
      </template>
      <label v-else-if="form.kind === 'file'" class="field wide"
        ><span>Path</span><input v-model="form.path" required :disabled="isLocked"
      /></label>
      <label v-else-if="form.kind === 'command'" class="field wide">
        <span>Command</span>
        <input
          v-model="form.command"
          required
          :disabled="isLocked"
          placeholder="ssh obu tcpdump -U -i mon0 -w -"
        />
      </label>
      <label v-else class="field wide">
        <span>It speaks</span>
        <select v-model="form.speaks">
          <option v-for="format in SPOKEN_FORMATS" :key="format" :value="format">
            {{ MODEM_FORMATS[format] }}
          </option>
        </select>
      </label>
      <p v-if="isLocked" class="note wide">
        A browser cannot set this. On the bench's machine, run
        <code>fadebench modem add NAME {{ form.kind }}:…</code>
      </p>
      <template v-if="hasConsole">
        <label class="field"
          ><span>Start commands, one a line</span
          ><textarea v-model="form.start" rows="2" :disabled="isLocked" />
        </label>
        <label class="field"
          ><span>Stop commands; ^C is the key</span
          ><textarea v-model="form.stop" rows="2" :disabled="isLocked" />
        </label>
      </template>
      <label class="field wide"
        ><span>The scenario's link</span
        ><input v-model="form.link" placeholder="The first that has no receiver"
      /></label>
    </div>
    <ErrorNote :text="problem" />
    <template #actions>
      <button type="button" @click="emit('close')">Cancel</button>
      <button class="primary" :disabled="isLocked && !before">Save and connect</button>
    </template>
  </ModalDialog>
</template>
