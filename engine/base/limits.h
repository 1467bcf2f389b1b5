/* Input past one of these is refused with a message that names it. */
#pragma once

enum {
  KL_MAX_SOURCE_BYTES = 16 * 1024 * 1024,
  KL_MAX_TABLE_BYTES = 64 * 1024 * 1024, /* tables and XML */
  KL_MAX_NESTING = 200,
  KL_MAX_OPERATOR_CHAIN = 2000, /* operators applied one to the result of another */
  KL_MAX_ARGUMENTS = 255,
  KL_MAX_NAME_LENGTH = 255,
  KL_MAX_INTERMEDIATE = 65535,
  KL_MAX_PROGRAMS = 10000,
  KL_MAX_DIAGRAM_ELEMENTS = 100000, /* and wires, with each nested instance counted */
  KL_MAX_PARTS = 1000000, /* IEC variables, members and elements, and the code of instances */
  KL_MAX_POINT = 10000,
  KL_MAX_POINT_NUMBER = 65535, /* in the column “point”; the archive has 16 bits for it */
  KL_MAX_ATTRIBUTE = 999,
  KL_MAX_INSTANCE = 20000,
  KL_MAX_IMAGE_BYTES = 256 * 1024 * 1024, /* several copies exist at once */
  KL_MAX_DIAGNOSTICS = 1000,              /* of each severity */
  KL_MAX_EVENTS_PER_CYCLE = 10000,
  KL_DEFAULT_LOOP_LIMIT = 10000000,
};
