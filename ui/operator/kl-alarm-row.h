/* Shows one of a station's alarms, in the banner or in the list. */
#pragma once

#include "ui/operator/kl-station.h"

#include <gtk/gtk.h>

#define KL_TYPE_ALARM_ROW (kl_alarm_row_get_type())
G_DECLARE_FINAL_TYPE(KlAlarmRow, kl_alarm_row, KL, ALARM_ROW, GtkBox)

/* It borrows the station. With NULL for `alarm` it says that there are none. */
void kl_alarm_row_show(KlAlarmRow *self, KlStation *station, const KlStationAlarm *alarm);
/* Makes `box` hold a row for each alarm. Returns how many are left out, in a flood. */
guint kl_alarm_rows_fill(GtkBox *box, KlStation *station);
