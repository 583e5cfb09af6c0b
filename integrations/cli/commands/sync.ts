export interface SyncFlags {}; export const runSync:any=0
