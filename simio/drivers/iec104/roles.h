/* Each role's `run`, which is given a KlIecStation. */
#pragma once

void kl_iec_run_client(void *data);
void kl_iec_run_server(void *data);
