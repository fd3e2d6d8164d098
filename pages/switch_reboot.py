from pages.common.frame import model_page
from pages.views.switch_reboot import VIEW

model_page(VIEW)
