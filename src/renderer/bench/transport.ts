import type { DesktopBridge } from '../../api/wire.ts';

const RECONNECT_MS = 1000;

export const desktop = (window as { fadebench?: DesktopBridge }).fadebench;

export interface TransportEvents {
  onOpen(): void;
  onReply(reply: string): void;
  onClose(): void;
}

/** Returns the function that sends a request. */
export function openTransport({ onOpen, onReply, onClose }: TransportEvents): (request: string) => void {
  if (desktop) {
    desktop.onReply(onReply);
    queueMicrotask(onOpen);
    return desktop.send;
  }
  // The server has put the token in a cookie, so it need not stay in the address bar.
  history.replaceState(null, '', location.pathname + location.hash);
  let socket: WebSocket;
  const connect = (): void => {
    socket = new WebSocket(`${location.origin.replace(/^http/, 'ws')}/socket`);
    socket.onopen = onOpen;
    socket.onmessage = ({ data }) => onReply(data as string);
    socket.onclose = () => {
      onClose();
      setTimeout(connect, RECONNECT_MS);
    };
  };
  connect();
  return (request) => socket.send(request);
}
