/* Which part of a project's default state folder a run gets. */
#pragma once

typedef enum { KL_STATE_OF_SIMULATOR, KL_STATE_OF_HARDWARE, KL_STATE_OF_PLANT } KlStateOwner;

/* Neither the simulator's retained values nor its clock, which may be ahead, are for devices; and
 * a plant may run beside its controller. */
char *kl_state_folder_choose(const char *default_folder, KlStateOwner owner);
