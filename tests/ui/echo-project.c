#include "tests/ui/echo.h"

#include <gmodule.h>

const char *const kl_echo_files[3][2] = {
  { "project.xml", "<project version='1'>\n"
                   "  <cycle period='10ms'/>\n"
                   "  <variables file='variables.csv'/>\n"
                   "  <programs><program file='main.krg'/></programs>\n"
                   "  <hardware>\n"
                   "    <!-- the cabinet -->\n"
                   "    <device name='PLC' driver='echo' boards='1' retry = '10ms'>\n"
                   "      <channel variable='АВ1' safe='7'/>\n"
                   "    </device>\n"
                   "    <server name='SCADA' driver='echo' port='0'/>\n"
                   "  </hardware>\n"
                   "</project>\n" },
  { "variables.csv", "name,position,min,max,board,input\n"
                     "ВА1,LT-1,0,100,1,1\n"
                     "ДВ1,P-1,,,1,2\n"
                     "АВ1,FV-1,0,100,1,3\n"
                     "ВА2,LT-2,0,100,2,1\n" },
  { "main.krg", "Программа Главная\n"
                "Начало\n"
                "  АВ1 = 40\n"
                "  ДВ1 = ВА1 > 50\n"
                "  пц1 = пц1 + 1\n"
                "Конец\n" },
};

void kl_echo_install(void) {
  g_autofree char *folder = g_build_filename(g_getenv("KLAPAN_BUILD_ROOT"), "tests", "ui", NULL);
  g_setenv("KLAPAN_DRIVER_PATH", folder, TRUE);
}

KlEcho *kl_echo_reset(void) {
  g_autofree char *path = g_build_filename(g_getenv("KLAPAN_DRIVER_PATH"), "echo.so", NULL);
  GModule *module = g_module_open(path, G_MODULE_BIND_LOCAL);
  void *symbol = NULL;
  g_assert_true(module != NULL && g_module_symbol(module, "kl_echo", &symbol));
  KlEcho *echo = symbol;
  *echo = (KlEcho){ 0 };
  return echo;
}
