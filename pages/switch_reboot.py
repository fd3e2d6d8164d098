from pages.frame.model_page import model_page
from pages.views.switch_reboot import VIEW

model_page(VIEW)
