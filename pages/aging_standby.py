from pages.common.frame import model_page
from pages.views.aging_standby import VIEW

model_page(VIEW)
